package resolve.wire;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.function.Supplier;

/** Describes exceptions without trusting them: their methods are the user's code, or a mock's, and may throw. */
public final class Throwables {
  /** Causes may form a cycle. */
  private static final int MOST_CAUSES = 20;

  private Throwables() {}

  /** Null if there is no exception, or it has no message. */
  public static String message(Throwable thrown) {
    try {
      return thrown == null ? null : thrown.getMessage();
    } catch (Throwable broken) {
      return "(its getMessage() threw " + broken.getClass().getName() + ")";
    }
  }

  public static String stackTrace(Throwable thrown) {
    try {
      StringWriter text = new StringWriter();
      thrown.printStackTrace(new PrintWriter(text));
      return text.toString();
    } catch (Throwable broken) {
      return salvagedTrace(thrown);
    }
  }

  private static String salvagedTrace(Throwable thrown) {
    StringBuilder text = new StringBuilder();
    Throwable level = thrown;
    for (int depth = 0; level != null && depth < MOST_CAUSES; depth++, level = orNull(level::getCause)) {
      String message = message(level);
      text.append(depth == 0 ? "" : "Caused by: ").append(level.getClass().getName());
      text.append(message == null ? "" : ": " + message).append('\n');
      StackTraceElement[] frames = orNull(level::getStackTrace);
      if (frames == null) continue;
      for (StackTraceElement frame : frames) text.append("\tat ").append(frame).append('\n');
    }
    return text.toString();
  }

  private static <T> T orNull(Supplier<T> getter) {
    try {
      return getter.get();
    } catch (Throwable broken) {
      return null;
    }
  }
}
