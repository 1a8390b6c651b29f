package resolve.test;

import resolve.wire.Wire;

/** Reports test cases as they end. Any thread may call it. */
final class Results {
  private final Wire wire;

  Results(Wire wire) {
    this.wire = wire;
  }

  void passed(String name, long millis) {
    wire.send("case", "name", name, "status", "passed", "millis", millis);
  }

  void skipped(String name, String reason) {
    wire.send("case", "name", name, "status", "skipped", "millis", 0, "message", reason);
  }

  /** For frameworks that print nothing themselves. */
  void threw(String name, long millis, Throwable thrown) {
    failed(name, thrown instanceof AssertionError ? "failed" : "error", millis, thrown, false);
  }

  /** {@code thrown} may be null. {@code logged} says that the framework has printed the failure already. */
  void failed(String name, String status, long millis, Throwable thrown, boolean logged) {
    if (thrown == null) {
      wire.send("case", "name", name, "status", status, "millis", millis, "logged", logged);
      return;
    }
    wire.send(
        "case",
        "name", name,
        "status", status,
        "millis", millis,
        "logged", logged,
        "type", thrown.getClass().getName(),
        "message", thrown.getMessage(),
        "trace", Wire.stackTrace(thrown));
  }

  void log(String line) {
    wire.print(line);
  }

  static long millisSince(Long startNanos) {
    return startNanos == null ? 0 : (System.nanoTime() - startNanos) / 1_000_000;
  }
}
