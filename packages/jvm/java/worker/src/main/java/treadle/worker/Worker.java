package treadle.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import treadle.api.JvmWorker;

/** Passes requests to one entry point, several at a time. Each request and each reply is one line of JSON. */
public final class Worker {
  /** It has either the variables of a new build, or an input for the entry point. */
  private record Message(long id, Environment environment, JsonElement input) {}

  // Compilers recurse deeply on long expressions.
  private static final long STACK_BYTES = 16L << 20;

  private final String entryPoint;

  private Worker(String entryPoint) {
    this.entryPoint = entryPoint;
  }

  /** The first argument is the entry point's class. If a file follows, it only answers the input in that, and exits. */
  public static void run(String[] arguments) throws IOException {
    var worker = new Worker(arguments[0]);
    if (arguments.length == 1) {
      worker.serve();
    } else {
      var message = new Message(0, null, JsonParser.parseString(Files.readString(Path.of(arguments[1]))));
      // It goes the way of a real request, so that the same classes are loaded.
      System.exit(worker.answer(Json.GSON.fromJson(Json.GSON.toJson(message), Message.class)) ? 0 : 1);
    }
  }

  private void serve() throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    System.setIn(InputStream.nullInputStream());
    // A tool that calls System.exit may have begun a line that says why.
    Runtime.getRuntime().addShutdownHook(new Thread(Output::flushAll));

    Executor threads = Executors.newCachedThreadPool(work -> new Thread(null, work, "request", STACK_BYTES));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Message message = Json.GSON.fromJson(line, Message.class);
      threads.execute(() -> answer(message));
    }
    // The build is gone, perhaps killed. Work that went on would write into the next build's outputs.
    Runtime.getRuntime().halt(0);
  }

  private boolean answer(Message message) {
    var call = new Call(message.id(), message.input());
    try {
      call.send("result", message.environment() == null ? invoke(call) : message.environment().adopt());
      return true;
    } catch (Throwable failure) {
      call.send("error", traceOf(failure));
      return false;
    }
  }

  private Object invoke(Call call) throws Throwable {
    ClassLoader toolLoader = ClassLoader.getSystemClassLoader();
    // An earlier request may have left another on this thread.
    Thread.currentThread().setContextClassLoader(toolLoader);
    Output output = Output.capture(call);
    try {
      return create(toolLoader).run(call);
    } finally {
      output.end();
    }
  }

  private JvmWorker create(ClassLoader loader) throws Throwable {
    try {
      var constructor = loader.loadClass(entryPoint).asSubclass(JvmWorker.class).getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    } catch (ReflectiveOperationException | ClassCastException unfit) {
      throw new IllegalArgumentException(
          "The mainClass '%s' must name a class, with its package, that implements %s and has a constructor without parameters."
              .formatted(entryPoint, JvmWorker.class.getName()),
          unfit);
    }
  }

  /** A request must get its answer even if the exception's own methods throw. */
  private static String traceOf(Throwable failure) {
    try {
      var trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      return trace.toString();
    } catch (Throwable unprintable) {
      return failure.getClass().getName();
    }
  }
}
