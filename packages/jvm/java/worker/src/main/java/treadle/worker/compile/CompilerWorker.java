package treadle.worker.compile;

import java.io.IOException;
import treadle.api.JvmWorker;
import treadle.api.Request;

/** The entry point for javac, and for looking into the jars that it compiles against. */
final class CompilerWorker implements JvmWorker {
  private record Input(String method) {}

  @Override
  public Object run(Request request) throws IOException {
    String method = request.input(Input.class).method();
    return switch (method) {
      case "compile" -> request.input(Compilation.class).run();
      case "findModules" -> request.input(Modules.class).find();
      case "findJarsReferringTo" -> request.input(JarReferences.class).find();
      case "train" -> Training.sampleIn(System.getProperty("user.dir")).run();
      default -> throw new IllegalArgumentException("Unknown request: " + method);
    };
  }
}
