package treadle.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Sends what one request prints to the build, in whole lines. */
final class Output {
  private static final List<Output> RUNNING = new CopyOnWriteArrayList<>();
  private static final ThreadLocal<Output> OF_THREAD = new InheritableThreadLocal<>();
  private static final PrintStream UNCLAIMED = System.err;
  private static final PrintStream STDOUT = streamFor("stdout");
  private static final PrintStream STDERR = streamFor("stderr");

  private final Call call;
  private final Map<String, ByteArrayOutputStream> unsent =
      Map.of("stdout", new ByteArrayOutputStream(), "stderr", new ByteArrayOutputStream());

  private Output(Call call) {
    this.call = call;
  }

  /** Takes what this thread prints, and those that it starts. */
  static synchronized Output capture(Call call) {
    // An earlier request may have put streams of its own there.
    if (RUNNING.isEmpty()) {
      System.setOut(STDOUT);
      System.setErr(STDERR);
    }
    var output = new Output(call);
    RUNNING.add(output);
    OF_THREAD.set(output);
    return output;
  }

  static void flushAll() {
    RUNNING.forEach(Output::flush);
  }

  void end() {
    RUNNING.remove(this);
    OF_THREAD.remove();
    flush();
  }

  private synchronized void flush() {
    unsent.forEach(this::send);
  }

  private synchronized void write(String stream, byte[] bytes, int offset, int length) {
    ByteArrayOutputStream buffer = unsent.get(stream);
    int whole = length;
    while (whole > 0 && bytes[offset + whole - 1] != '\n') {
      whole--;
    }
    if (whole > 0) {
      buffer.write(bytes, offset, whole);
      send(stream, buffer);
    }
    buffer.write(bytes, offset + whole, length - whole);
  }

  private void send(String stream, ByteArrayOutputStream buffer) {
    if (buffer.size() > 0) {
      call.send(stream, buffer.toString(UTF_8));
      buffer.reset();
    }
  }

  /** A pooled thread outlives the request that started it. It then works for the oldest one that is running. */
  private static Output current() {
    Output own = OF_THREAD.get();
    return own != null && RUNNING.contains(own) ? own : RUNNING.stream().findFirst().orElse(null);
  }

  private static PrintStream streamFor(String stream) {
    var router =
        new OutputStream() {
          @Override
          public void write(int one) {
            write(new byte[] {(byte) one}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            Output output = current();
            if (output == null) {
              UNCLAIMED.write(bytes, offset, length);
            } else {
              output.write(stream, bytes, offset, length);
            }
          }
        };
    return new PrintStream(router, true, UTF_8) {
      /** Tools close the stream that they were given to report on, and later requests still need it. */
      @Override
      public void close() {}
    };
  }
}
