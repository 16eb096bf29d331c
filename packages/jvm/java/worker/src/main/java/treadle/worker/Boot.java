package treadle.worker;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts {@link Worker} in a class loader of its own. The JVM's class path is the tool's, as it is on the tool's own
 * command line, so neither sees the other's libraries. They share only {@code treadle.api}.
 */
public final class Boot extends ClassLoader {
  private Boot() {
    super(getPlatformClassLoader());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return name.startsWith("treadle.api.") ? getSystemClassLoader().loadClass(name) : super.findClass(name);
  }

  public static void main(String[] arguments) throws Exception {
    Path jars = Path.of(Boot.class.getProtectionDomain().getCodeSource().getLocation().toURI()).getParent();
    List<URL> classPath = new ArrayList<>(List.of(jars.resolve("treadle-worker.jar").toUri().toURL()));
    try (DirectoryStream<Path> libraries = Files.newDirectoryStream(jars.resolve("lib"))) {
      for (Path library : libraries) {
        if (library.getFileName().toString().startsWith("gson-")) {
          classPath.add(library.toUri().toURL());
        }
      }
    }
    try (var loader = new URLClassLoader(classPath.toArray(URL[]::new), new Boot())) {
      loader.loadClass("treadle.worker.Worker").getMethod("run", String[].class).invoke(null, (Object) arguments);
    }
  }
}
