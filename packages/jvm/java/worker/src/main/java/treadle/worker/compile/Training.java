package treadle.worker.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Makes the JVM load the classes that everyday compiling needs, so that it can archive them when it exits. */
final class Training {
  private static final String SAMPLE =
      """
      import java.util.*;
      public class Sample<T extends Comparable<T>> implements AutoCloseable {
        enum Kind { ONE, TWO }
        record Pair(int first, String second) {}
        /** @deprecated */ @Deprecated static final String NAME = "a" + 1;
        @Override public void close() {}
        String describe(List<? extends T> items, Kind kind) {
          try (var other = new Sample<String>() {}) {
            for (T item : items) if (item instanceof Number number) return NAME + number;
            return switch (kind) {
              case ONE -> items.stream().map(Object::toString).filter(text -> text.isEmpty()).toList() + "";
              default -> "";
            };
          }
        }
      }
      """;

  private Training() {}

  static Compilation sampleIn(String folder) throws IOException {
    Path source = Files.writeString(Path.of(folder, "Sample.java"), SAMPLE);
    List<String> options = List.of("-g", "-proc:none");
    return new Compilation(List.of(source.toString()), List.of(), null, List.of(), folder, folder, "UTF-8", options, Map.of());
  }
}
