import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Compiles every source under a folder in one javac call, several times, and prints the nanoseconds of each call.
 * Arguments: the folder of sources, a folder for classes, the number of calls, and javac's options.
 */
final class WarmJavac {
  private WarmJavac() {}

  public static void main(String[] args) throws IOException {
    List<Path> sources;
    try (Stream<Path> files = Files.walk(Path.of(args[0]))) {
      sources = files.filter(file -> file.toString().endsWith(".java")).sorted().toList();
    }
    List<String> options = List.of(args).subList(3, args.length);
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, List.of());
      for (int call = 0; call < Integer.parseInt(args[2]); call++) {
        // A clean build has no class files to overwrite.
        Path classes = Files.createDirectories(Path.of(args[1], Integer.toString(call)));
        files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(classes));
        long start = System.nanoTime();
        if (!compiler.getTask(null, files, null, options, null, files.getJavaFileObjectsFromPaths(sources)).call()) {
          throw new IllegalStateException("The sources do not compile.");
        }
        System.out.println("nanoseconds " + (System.nanoTime() - start));
      }
    }
  }
}
