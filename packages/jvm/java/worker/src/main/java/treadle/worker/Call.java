package treadle.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.Objects;
import treadle.api.Problem;
import treadle.api.Request;

/** A request, and the way back to the build. */
record Call(long id, JsonElement json) implements Request {
  private record Reply(long id, String kind, Object value) {}

  private static final PrintStream REPLIES = new PrintStream(new FileOutputStream(FileDescriptor.out));

  @Override
  public <T> T input(Class<T> type) {
    return Json.GSON.fromJson(json, type);
  }

  @Override
  public void report(Problem problem) {
    send("diagnostic", Objects.requireNonNull(problem));
  }

  @Override
  public void progress(Object news) {
    send("progress", news);
  }

  void send(String kind, Object value) {
    // Native code or a child process may have begun a line on the same descriptor.
    byte[] line = ('\n' + Json.GSON.toJson(new Reply(id, kind, value)) + '\n').getBytes(UTF_8);
    REPLIES.write(line, 0, line.length);
  }
}
