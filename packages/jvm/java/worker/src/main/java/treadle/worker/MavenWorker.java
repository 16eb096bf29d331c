package treadle.worker;

import java.io.IOException;
import treadle.api.JvmWorker;
import treadle.api.Request;
import treadle.worker.maven.MavenRequests;
import treadle.worker.maven.Publication;
import treadle.worker.reactor.BuildQuestion;

/** The entry point for all that needs Maven's libraries. */
final class MavenWorker implements JvmWorker {
  private record Input(String method) {}

  @Override
  public Object run(Request request) throws IOException {
    String method = request.input(Input.class).method();
    return switch (method) {
      case "readModule" -> request.input(MavenRequests.class).readModule(request::progress);
      case "describeModule" -> request.input(MavenRequests.class).describeModule(request::progress);
      case "fetchFile" -> request.input(MavenRequests.class).fetchFile(request::progress);
      case "listVersions" -> request.input(MavenRequests.class).listVersions(request::progress);
      case "readMavenBuild" -> request.input(BuildQuestion.class).answer(request::progress);
      case "publish" -> request.input(Publication.class).publish(request::progress);
      default -> throw new IllegalArgumentException("Unknown request: " + method);
    };
  }
}
