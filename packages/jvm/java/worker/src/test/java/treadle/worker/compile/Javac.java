package treadle.worker.compile;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import treadle.worker.support.Folder;

/** Compiles sources in a test's folder. */
record Javac(Folder root) {
  /** {@code name} is the folder for the classes. */
  Compilation.Result compile(String name, Map<String, String> sources, List<String> classpath, String... options) throws IOException {
    List<String> files = new ArrayList<>();
    for (var source : sources.entrySet()) {
      files.add(root.write(source.getKey(), source.getValue()).toString());
    }
    String classes = Files.createDirectories(root.root().resolve(name)).toString();
    return new Compilation(files, classpath, null, List.of(), classes, classes, "UTF-8", List.of(options), stampsOf(classpath)).run();
  }

  /** Packs the class {@code Lib}, of this source, alone into {@code lib.jar}. */
  Path jarOf(String source) throws IOException {
    var result = compile("lib", Map.of("Lib.java", source), List.of());
    assertTrue(result.success(), result::toString);
    return root.zip("lib.jar", Map.of("Lib.class", Files.readAllBytes(root.root().resolve("lib/Lib.class"))));
  }

  /** Stamps as the build would give them, by which the worker keeps what it has learned from a jar. */
  static Map<String, String> stampsOf(List<String> paths) throws IOException {
    Map<String, String> stamps = new HashMap<>();
    for (String path : paths) {
      if (Files.isRegularFile(Path.of(path))) {
        stamps.put(path, String.valueOf(Arrays.hashCode(Files.readAllBytes(Path.of(path)))));
      }
    }
    return stamps;
  }
}
