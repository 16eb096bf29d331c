import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import treadle.api.JvmWorker;
import treadle.api.Problem;
import treadle.api.Request;

/** Does what tools do, by the name of its task. */
public class Probe implements JvmWorker {
  record Input(String action, String task, Path file, List<File> others) {}

  record Result(long pid, Object value) {}

  private static final ExecutorService POOL = Executors.newSingleThreadExecutor();
  private static final CyclicBarrier BOTH = new CyclicBarrier(2);
  private static final AtomicInteger RUNNING = new AtomicInteger();

  @Override
  public Result run(Request request) throws Exception {
    return new Result(ProcessHandle.current().pid(), act(request, request.input(Input.class)));
  }

  private Object act(Request request, Input input) throws Exception {
    switch (input.action()) {
      case "print" -> {
        System.out.println("{\"id\":1,\"kind\":\"result\"} é");
        System.err.println("to stderr");
        POOL.submit(() -> System.out.println("from a pool")).get();
        new ProcessBuilder("printf", "from a child").inheritIO().start().waitFor();
        request.progress(input.others());
        System.out.print("unfinished");
        System.out.close();
        System.setErr(null);
      }
      case "warn" -> request.report(Problem.warning("Odd.").at(input.file(), 2, 0));
      case "report" -> {
        request.report(Problem.error("Wrong.\nVery.").at(input.file(), 2, 3).hint("Mend it."));
        request.report(Problem.error("Also wrong."));
      }
      case "throw" -> throw new IllegalStateException("broken", new Error("deeply"));
      case "exit" -> {
        System.out.print("last words");
        System.exit(4);
      }
      case "hog" -> {
        try {
          for (List<long[]> all = new ArrayList<>(); ; ) {
            all.add(new long[1 << 20]);
          }
        } catch (OutOfMemoryError swallowed) {
          return "survived";
        }
      }
      case "hang" -> {
        System.out.println("hanging in " + ProcessHandle.current().pid());
        Thread.sleep(Long.MAX_VALUE);
      }
      case "meet" -> {
        BOTH.await();
        System.out.println("output of " + input.task());
        BOTH.await();
      }
      case "count" -> {
        RUNNING.incrementAndGet();
        input.file().resolveSibling("counting").toFile().createNewFile();
        while (!input.file().resolveSibling("build/plain").toFile().exists()) Thread.sleep(20);
        return RUNNING.getAndDecrement();
      }
      case "variable" -> {
        return System.getenv("PROBED");
      }
      default -> {}
    }
    return "first";
  }
}
