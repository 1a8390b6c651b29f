package resolve.zinc;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.Set;
import sbt.internal.inc.Analysis;
import sbt.internal.inc.Relations;
import xsbti.FileConverter;
import xsbti.VirtualFileRef;
import xsbti.compile.AnalysisContents;
import xsbti.compile.FileHash;
import xsbti.compile.MiniSetup;

/** Makes Zinc see two kinds of change on the classpath that it would overlook, leaving stale classes. */
final class ClasspathChange {
  private ClasspathChange() {}

  /** Returns what Zinc is to take for the last compile. */
  static AnalysisContents reveal(AnalysisContents before, FileConverter files) throws IOException {
    Analysis analysis = (Analysis) before.getAnalysis();
    // Zinc compiles a source again when one of its class files is gone.
    for (String user : macroUsers(analysis)) {
      for (VirtualFileRef source : asJava(analysis.relations().definesClass(user))) {
        for (VirtualFileRef product : asJava(analysis.relations().products(source))) {
          Files.deleteIfExists(files.toPath(product));
        }
      }
    }
    // Zinc checks what it used of javac's output only if the classpath's hashes differ, and it hashes no folder.
    MiniSetup setup = before.getMiniSetup();
    return AnalysisContents.create(analysis, setup.withOptions(setup.options().withClasspathHash(new FileHash[0])));
  }

  /** A macro can run any code on the classpath, but Zinc follows that code only within the macro's own project. */
  private static Set<String> macroUsers(Analysis analysis) {
    Relations relations = analysis.relations();
    Set<String> users = new HashSet<>();
    asJava(analysis.apis().internal())
        .forEach(
            (name, api) -> {
              if (api.hasMacro()) users.addAll(asJava(relations.usesInternalClass(name)));
            });
    asJava(analysis.apis().external())
        .forEach(
            (name, api) -> {
              if (api.hasMacro()) users.addAll(asJava(relations.usesExternal(name)));
            });
    return users;
  }
}
