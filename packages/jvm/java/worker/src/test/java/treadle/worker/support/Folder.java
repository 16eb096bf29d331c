package treadle.worker.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A folder of a test, which may be laid out as a Maven repository. */
public record Folder(Path root) {
  public Folder folder(String path) {
    return new Folder(root.resolve(path));
  }

  public String path(String path) {
    return root.resolve(path).toString();
  }

  public String url() {
    return root.toUri().toString();
  }

  public boolean has(String path) {
    return Files.exists(root.resolve(path));
  }

  public String read(String path) throws IOException {
    return Files.readString(root.resolve(path));
  }

  public Path write(String path, String text) throws IOException {
    return Files.writeString(prepare(path), text);
  }

  public Path zip(String path, Map<String, byte[]> entries) throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(prepare(path)))) {
      for (var entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return root.resolve(path);
  }

  /** Adds the POM and an empty jar of {@code group:name:version}. */
  public void publish(String id, String body) throws IOException {
    write(stemOf(id) + ".pom", pom(id, body));
    zip(stemOf(id) + ".jar", Map.of());
  }

  public static String stemOf(String id) {
    return "%1$s/%2$s/%3$s/%2$s-%3$s".formatted((Object[]) id.split(":"));
  }

  /** The body starts on line 2. */
  public static String pom(String id, String body) {
    return "<project><modelVersion>4.0.0</modelVersion>" + coordinates(id) + "\n" + body + "</project>";
  }

  /** The version may be left out. */
  public static String coordinates(String id) {
    String[] parts = id.split(":");
    String version = parts.length > 2 ? element("version", parts[2]) : "";
    return element("groupId", parts[0]) + element("artifactId", parts[1]) + version;
  }

  public static String dependency(String id, String... more) {
    return element("dependency", coordinates(id), String.join("", more));
  }

  /** With a path such as {@code build/plugins}, it nests several. */
  public static String element(String path, String... content) {
    String[] names = path.split("/", 2);
    String inner = names.length > 1 ? element(names[1], content) : String.join("", content);
    return "<" + names[0] + ">" + inner + "</" + names[0] + ">";
  }

  public static String digest(String algorithm, String text) throws NoSuchAlgorithmException {
    return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
  }

  private Path prepare(String path) throws IOException {
    Files.createDirectories(root.resolve(path).getParent());
    return root.resolve(path);
  }
}
