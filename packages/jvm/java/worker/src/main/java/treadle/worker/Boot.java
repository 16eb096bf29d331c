package treadle.worker;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts the worker in a class loader of its own. Annotation processors see the JVM's class path before theirs, so
 * the worker's libraries must not be on it.
 */
public final class Boot {
  private Boot() {}

  public static void main(String[] arguments) throws Exception {
    URL ownJar = Boot.class.getProtectionDomain().getCodeSource().getLocation();
    List<URL> classPath = new ArrayList<>(List.of(ownJar));
    try (Stream<Path> libraries = Files.list(Path.of(ownJar.toURI()).resolveSibling("lib"))) {
      for (Path library : libraries.sorted().toList()) {
        classPath.add(library.toUri().toURL());
      }
    }
    try (var loader = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      loader.loadClass("treadle.worker.Worker").getMethod("run", String[].class).invoke(null, (Object) arguments);
    }
  }
}
