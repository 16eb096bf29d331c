package treadle.worker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import treadle.api.JvmWorker;
import treadle.api.Problem;
import treadle.api.Request;

/** An entry point that does what its input says. Its main method serves it. */
final class SampleWorker implements JvmWorker {
  private record Input(String action, String text, Path path) {}

  private static final CountDownLatch RELEASED = new CountDownLatch(1);

  public static void main(String[] arguments) throws IOException {
    Worker.run(arguments);
  }

  @Override
  public Object run(Request request) throws Exception {
    Input input = request.input(Input.class);
    switch (input.action()) {
      case "getenv" -> {
        return System.getenv(input.text());
      }
      case "print" -> System.out.print(input.text());
      case "report" -> request.report(Problem.warning(input.text()).at(input.path(), 0, 5));
      case "throw" -> throw new IOException(input.text());
      case "wait" -> {
        request.progress("waiting");
        RELEASED.await();
        System.out.println(input.text());
      }
      case "release" -> RELEASED.countDown();
      default -> throw new IllegalArgumentException(input.action());
    }
    return input.action();
  }
}
