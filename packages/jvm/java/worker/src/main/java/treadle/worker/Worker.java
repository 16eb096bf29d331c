package treadle.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import treadle.worker.compile.Compilation;
import treadle.worker.compile.JarReferences;
import treadle.worker.compile.Modules;
import treadle.worker.maven.MavenRequests;
import treadle.worker.maven.Publication;
import treadle.worker.reactor.BuildQuestion;

/** Answers requests, several at a time. Each request and each reply is one line of JSON. */
public final class Worker {
  private record Request(long id, String method, JsonElement parameters) {}

  private record Reply(long id, Object result, String error) {}

  private record Progress(long id, Object progress) {}

  // javac recurses deeply on long expressions.
  private static final long STACK_BYTES = 16L << 20;
  private static final Gson GSON = new Gson();
  private static final PrintStream REPLIES = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);

  private Worker() {}

  /** With a folder as its argument, it only compiles a sample there. */
  public static void run(String[] arguments) throws IOException {
    if (arguments.length == 0) {
      serve();
    } else {
      GSON.toJson(answer(new Request(0, "compile", GSON.toJsonTree(Training.sampleIn(arguments[0])))));
    }
  }

  private static void serve() throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    // Nothing that a library prints or reads may get between the lines.
    System.setOut(System.err);
    System.setIn(InputStream.nullInputStream());

    Executor threads = Executors.newCachedThreadPool(work -> new Thread(null, work, "request", STACK_BYTES));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Request request = GSON.fromJson(line, Request.class);
      threads.execute(() -> REPLIES.println(GSON.toJson(answer(request))));
    }
    // The build is gone, perhaps killed. Work that went on would write into the next build's outputs.
    Runtime.getRuntime().halt(0);
  }

  private static Reply answer(Request request) {
    try {
      Consumer<Object> progress = news -> REPLIES.println(GSON.toJson(new Progress(request.id(), news)));
      return new Reply(request.id(), dispatch(request.method(), request.parameters(), progress), null);
    } catch (Throwable failure) {
      var trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      return new Reply(request.id(), null, trace.toString());
    }
  }

  private static Object dispatch(String method, JsonElement parameters, Consumer<Object> progress) throws IOException {
    return switch (method) {
      case "adoptEnvironment" -> GSON.fromJson(parameters, Environment.class).adopt();
      case "compile" -> GSON.fromJson(parameters, Compilation.class).run();
      case "findModules" -> GSON.fromJson(parameters, Modules.class).find();
      case "findJarsReferringTo" -> GSON.fromJson(parameters, JarReferences.class).find();
      case "readModule" -> GSON.fromJson(parameters, MavenRequests.class).readModule(progress::accept);
      case "describeModule" -> GSON.fromJson(parameters, MavenRequests.class).describeModule(progress::accept);
      case "readMavenBuild" -> GSON.fromJson(parameters, BuildQuestion.class).answer(progress::accept);
      case "fetchFile" -> GSON.fromJson(parameters, MavenRequests.class).fetchFile(progress::accept);
      case "listVersions" -> GSON.fromJson(parameters, MavenRequests.class).listVersions(progress::accept);
      case "publish" -> GSON.fromJson(parameters, Publication.class).publish(progress::accept);
      default -> throw new IllegalArgumentException("Unknown request: " + method);
    };
  }
}
