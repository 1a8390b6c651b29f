package resolve.zinc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import resolve.wire.Wire;
import xsbti.Logger;
import xsbti.Position;
import xsbti.Problem;
import xsbti.Reporter;
import xsbti.Severity;

/** Prints problems as javac does, so that editors can link them, and passes on Zinc's account of its work. */
final class Diagnostics implements Reporter, Logger {
  private final Wire wire;
  private final List<Problem> problems = new ArrayList<>();

  Diagnostics(Wire wire) {
    this.wire = wire;
  }

  @Override
  public void log(Problem problem) {
    problems.add(problem);
    Position position = problem.position();
    String line = position.line().map(number -> ":" + number).orElse("");
    String place = position.sourcePath().map(path -> path + line + ": ").orElse("");
    wire.print(place + label(problem.severity()) + problem.message());
    if (position.lineContent().isEmpty()) return;
    wire.print(position.lineContent().stripTrailing());
    position.pointerSpace().ifPresent(space -> wire.print(space + "^"));
  }

  private static String label(Severity severity) {
    return severity == Severity.Error ? "error: " : severity == Severity.Warn ? "warning: " : "";
  }

  @Override
  public void reset() {
    problems.clear();
  }

  @Override
  public boolean hasErrors() {
    return problems.stream().anyMatch(problem -> problem.severity() == Severity.Error);
  }

  @Override
  public boolean hasWarnings() {
    return problems.stream().anyMatch(problem -> problem.severity() == Severity.Warn);
  }

  @Override
  public Problem[] problems() {
    return problems.toArray(new Problem[0]);
  }

  @Override
  public void printSummary() {}

  @Override
  public void comment(Position position, String message) {}

  @Override
  public void error(Supplier<String> message) {
    wire.print(message.get());
  }

  @Override
  public void warn(Supplier<String> message) {
    // Zinc says so of every class that an annotation processor made. The command keeps track of those.
    if (!message.get().startsWith("Could not determine source for class ")) wire.print(message.get());
  }

  @Override
  public void info(Supplier<String> message) {
    wire.send("progress", "message", message.get());
  }

  @Override
  public void debug(Supplier<String> message) {}

  @Override
  public void trace(Supplier<Throwable> thrown) {}
}
