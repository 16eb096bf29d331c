package treadle.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;

/** Talks to a worker in a JVM of its own, as a build does. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkerTest {
  private static final String OPENS = "--add-opens=java.base/java.util=ALL-UNNAMED";
  private static final Gson GSON = new Gson();

  private record Reply(int id, String kind, Object value) {}

  private Process jvm;
  private BufferedReader replies;

  private void start(Class<?> entryPoint, String... flags) throws IOException {
    var builder = new ProcessBuilder(new ArrayList<>(List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString())));
    builder.command().addAll(List.of(flags));
    builder.command().addAll(List.of("-cp", System.getProperty("java.class.path"), SampleWorker.class.getName(), entryPoint.getName()));
    builder.environment().put("WHO", "first");
    jvm = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    replies = jvm.inputReader(UTF_8);
  }

  @AfterEach
  void stop() {
    jvm.destroyForcibly();
  }

  private void send(int id, String member, Map<String, ?> value) throws IOException {
    jvm.getOutputStream().write((GSON.toJson(Map.of("id", id, member, value)) + "\n").getBytes(UTF_8));
    jvm.getOutputStream().flush();
  }

  private Reply next() throws IOException {
    String line = replies.readLine();
    return line.startsWith("{") ? GSON.fromJson(line, Reply.class) : next();
  }

  private Reply ask(int id, String action, String text) throws IOException {
    send(id, "input", Map.of("action", action, "text", text, "path", "a/../b.txt"));
    return next();
  }

  private Object adopt(Map<String, String> variables) throws IOException {
    send(0, "environment", Map.of("variables", variables));
    return next().value();
  }

  @Test
  void outputComesInWholeLinesAndItsRestBeforeTheResult() throws Exception {
    start(SampleWorker.class);
    assertEquals(
        List.of(new Reply(1, "stdout", "ü\n{\"id\":1}\n"), new Reply(1, "stdout", "rest"), new Reply(1, "result", "print")),
        List.of(ask(1, "print", "ü\n{\"id\":1}\nrest"), next(), next()));
  }

  @Test
  void requestsRunAtOnceAndKeepTheirOutputApart() throws Exception {
    start(SampleWorker.class);
    assertEquals(new Reply(1, "progress", "waiting"), ask(1, "wait", "late"));
    assertEquals(List.of(new Reply(2, "stdout", "early\n"), new Reply(2, "result", "print")), List.of(ask(2, "print", "early\n"), next()));
    assertEquals(
        Set.of(new Reply(3, "result", "release"), new Reply(1, "stdout", "late\n"), new Reply(1, "result", "wait")),
        Set.of(ask(3, "release", ""), next(), next()));
  }

  @Test
  void aProblemHasAWholePathAndNoColumnWithoutALine() throws Exception {
    start(SampleWorker.class);
    var problem = Map.of("severity", "warning", "text", "Odd.", "file", Path.of("b.txt").toAbsolutePath().toString());
    assertEquals(problem, ask(1, "report", "Odd.").value());
  }

  @Test
  void anExceptionFailsItsRequestAlone() throws Exception {
    start(SampleWorker.class);
    Reply reply = ask(1, "throw", "No disk.");
    assertEquals("error", reply.kind());
    assertEquals("java.io.IOException: No disk.", reply.value().toString().lines().findFirst().orElseThrow());
    assertEquals(new Reply(2, "result", "first"), ask(2, "getenv", "WHO"));
  }

  @Test
  void aClassThatIsNoEntryPointIsNamed() throws Exception {
    start(String.class);
    String answer = ask(1, "print", "").value().toString();
    assertTrue(answer.contains("The mainClass 'java.lang.String' must name a class"), answer);
  }

  @Test
  void theJvmEndsWithItsInputEvenWhileItWorks() throws Exception {
    start(SampleWorker.class);
    ask(1, "wait", "");
    jvm.getOutputStream().close();
    assertEquals(0, jvm.waitFor());
  }

  @Test
  void theVariablesOfANewBuildReplaceAllOthers() throws Exception {
    start(SampleWorker.class, OPENS);
    // There the JVM has a second copy of them, so it refuses and is replaced.
    boolean isWindows = OS.WINDOWS.isCurrentOs();
    assertEquals(!isWindows, adopt(Map.of("WHO", "other")));
    assertEquals(isWindows ? "first" : "other", ask(1, "getenv", "WHO").value());
    assertEquals(!isWindows, adopt(Map.of()));
    assertEquals(isWindows ? "first" : null, ask(2, "getenv", "WHO").value());
  }

  @Test
  void aJvmThatCannotChangeItsVariablesSaysSo() throws Exception {
    start(SampleWorker.class);
    assertEquals(false, adopt(Map.of("WHO", "other")));
    assertEquals("first", ask(1, "getenv", "WHO").value());
  }
}
