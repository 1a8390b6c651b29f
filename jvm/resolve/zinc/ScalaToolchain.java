package resolve.zinc;

import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.function.Predicate;
import sbt.internal.inc.ScalaInstance;
import sbt.internal.inc.ZincUtil;
import scala.Option;
import xsbti.compile.ClasspathOptions;
import xsbti.compile.ClasspathOptionsUtil;
import xsbti.compile.Compilers;
import xsbti.compile.ZincCompilerUtil;

/** Loads one Scala compiler apart from the Scala that Zinc itself runs on. */
final class ScalaToolchain {
  private ScalaToolchain() {}

  static Compilers load(String version, List<String> jars, String bridge) {
    Predicate<File> isLibrary = jar -> jar.getName().matches("scala3?-library[-_].*");
    File[] all = files(jars, jar -> true);
    File[] library = files(jars, isLibrary);
    ClassLoader libraryLoader = loader(library, new InterfaceLoader());
    ClassLoader loader = loader(files(jars, isLibrary.negate()), libraryLoader);
    ScalaInstance instance =
        new ScalaInstance(version, loader, loader, libraryLoader, library, all, all, Option.apply(version));
    // The lock decides which Scala library is on the classpath, so Zinc adds none.
    ClasspathOptions classpath = ClasspathOptionsUtil.manual();
    return ZincUtil.compilers(
        instance, classpath, Option.empty(), ZincCompilerUtil.scalaCompiler(instance, new File(bridge), classpath));
  }

  private static File[] files(List<String> paths, Predicate<File> wanted) {
    return paths.stream().map(File::new).filter(wanted).toArray(File[]::new);
  }

  private static ClassLoader loader(File[] jars, ClassLoader parent) {
    URL[] urls = new URL[jars.length];
    try {
      for (int index = 0; index < jars.length; index++) urls[index] = jars[index].toURI().toURL();
    } catch (MalformedURLException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new URLClassLoader(urls, parent);
  }

  /** The JDK, and the interfaces through which Zinc and the compiler talk. */
  private static final class InterfaceLoader extends ClassLoader {
    InterfaceLoader() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith("xsbti.")) throw new ClassNotFoundException(name);
      return ScalaToolchain.class.getClassLoader().loadClass(name);
    }
  }
}
