package treadle.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** What the build asks of this JVM: lines of {@code name=value}, where a name may be repeated. */
final class Options {
  private final List<String> lines;

  Options(Path file) throws IOException {
    lines = Files.readAllLines(file);
  }

  List<String> all(String name) {
    return lines.stream()
        .filter(line -> line.startsWith(name + '='))
        .map(line -> line.substring(name.length() + 1))
        .collect(Collectors.toList());
  }
}
