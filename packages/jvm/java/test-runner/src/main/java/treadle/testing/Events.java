package treadle.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Reports to the build in a file of JSON lines, which no test can print into and which outlasts a crash. */
final class Events {
  enum Status {
    PASSED,
    FAILED,
    SKIPPED
  }

  private final OutputStream file;
  private final Optional<Path> stopFile;
  private final Map<List<String>, Long> startTimes = new ConcurrentHashMap<>();
  private final InheritableThreadLocal<String> classOfThread = new InheritableThreadLocal<>();
  private volatile String latestClass = "";

  /** With a {@code stopFile}, the first failure creates it, and every JVM of the task ends before its next test. */
  Events(Path path, Optional<Path> stopFile) throws IOException {
    this.stopFile = stopFile;
    file = new FileOutputStream(path.toFile());
  }

  void captureOutput() throws IOException {
    System.setOut(capture("stdout"));
    System.setErr(capture("stderr"));
  }

  /** Output from here on belongs to this class. */
  void entered(String className) {
    latestClass = className;
    classOfThread.set(className);
  }

  void started(String className, String name) {
    if (stopFile.filter(Files::exists).isPresent()) {
      done();
      System.exit(0);
    }
    entered(className);
    startTimes.put(Arrays.asList(className, name), System.nanoTime());
    write("event", "started", "className", className, "name", name);
  }

  void finished(String className, String name, Status status, Throwable cause) {
    Long start = startTimes.remove(Arrays.asList(className, name));
    write(
        "event", "finished",
        "className", className,
        "name", name,
        "status", status.name().toLowerCase(Locale.ROOT),
        "seconds", start == null ? 0 : (System.nanoTime() - start) / 1e9,
        "endedAt", System.currentTimeMillis(),
        "type", cause == null ? null : cause.getClass().getName(),
        "message", cause == null ? null : cause.getMessage(),
        "trace", cause == null ? null : traceOf(cause));
    if (status == Status.FAILED) {
      stopFile.ifPresent(path -> path.toFile().mkdir());
    }
  }

  void crashed(Throwable cause) {
    write("event", "crashed", "trace", traceOf(cause));
  }

  void done() {
    write("event", "done");
  }

  private PrintStream capture(String stream) throws IOException {
    OutputStream sink =
        new OutputStream() {
          @Override
          public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            String owner = classOfThread.get() == null ? latestClass : classOfThread.get();
            // One character for each byte, since a write may end in the middle of a UTF-8 sequence.
            String text = new String(bytes, offset, length, ISO_8859_1);
            Events.this.write("event", "output", "className", owner, "stream", stream, "bytes", text);
          }
        };
    return new PrintStream(sink, true, UTF_8.name());
  }

  private void write(Object... members) {
    StringBuilder line = new StringBuilder();
    for (int index = 0; index < members.length; index += 2) {
      Object value = members[index + 1];
      if (value != null) {
        line.append(index == 0 ? "{\"" : ",\"").append(members[index]).append("\":");
        line.append(value instanceof Number ? value.toString() : quote(value.toString()));
      }
    }
    append(line.append("}\n").toString().getBytes(UTF_8));
  }

  private synchronized void append(byte[] line) {
    try {
      file.write(line);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (char character : text.toCharArray()) {
      if (character < ' ' || character > '~' || character == '"' || character == '\\') {
        quoted.append("\\u").append(Integer.toHexString(0x10000 | character), 1, 5);
      } else {
        quoted.append(character);
      }
    }
    return quoted.append('"').toString();
  }

  private static String traceOf(Throwable cause) {
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    return trace.toString();
  }
}
