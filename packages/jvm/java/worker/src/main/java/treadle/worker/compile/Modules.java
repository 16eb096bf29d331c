package treadle.worker.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipFile;

/** Tells modules from plain libraries, by Gradle's rule: a module declares itself, or names itself in its manifest. */
public record Modules(List<String> paths) {
  public List<String> find() {
    return paths.stream().filter(path -> isModule(Path.of(path))).toList();
  }

  private static boolean isModule(Path path) {
    if (Files.isDirectory(path)) {
      return Files.exists(path.resolve("module-info.class"));
    }
    try (var jar = new JarFile(path.toFile(), false, ZipFile.OPEN_READ, Runtime.version())) {
      Manifest manifest = jar.getManifest();
      return jar.getEntry("module-info.class") != null
          || (manifest != null && manifest.getMainAttributes().getValue("Automatic-Module-Name") != null);
    } catch (IOException notAJar) {
      // It stays on the class path, where javac says what is wrong with it.
      return false;
    }
  }
}
