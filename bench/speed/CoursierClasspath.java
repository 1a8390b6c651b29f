import coursierapi.Dependency;
import coursierapi.Fetch;
import coursierapi.MavenRepository;
import java.io.File;
import java.util.stream.Collectors;

/** Prints Coursier's classpath. Arguments: the only repository's address, group, name, version. */
public final class CoursierClasspath {
  public static void main(String[] args) throws Exception {
    Fetch fetch =
        Fetch.create()
            .withRepositories(MavenRepository.of(args[0]))
            .addDependencies(Dependency.of(args[1], args[2], args[3]));
    System.out.println(fetch.fetch().stream().map(File::getPath).collect(Collectors.joining(File.pathSeparator)));
    // Idle download threads must not count against it.
    System.exit(0);
  }
}
