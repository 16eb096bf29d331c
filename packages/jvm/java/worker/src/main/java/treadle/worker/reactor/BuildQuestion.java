package treadle.worker.reactor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import treadle.worker.maven.Download;
import treadle.worker.maven.Downloads;

/** Reads a whole Maven build, for importing it. No plugin of Maven's is loaded, and no file of the build changes. */
public record BuildQuestion(
    String pomFile,
    Map<String, String> properties,
    List<String> profiles,
    String downloads,
    String settingsFile,
    boolean offline) {

  record Problem(String message, Place place) {}

  record Answer(List<MavenModule> modules, Problem problem, List<String> guessedEncodings) {}

  public Object answer(Consumer<Download> progress) {
    var files = new Downloads(downloads, settingsFile, offline, progress);
    var models = new Models(Path.of(pomFile), properties, profiles, files);
    try {
      List<Models.Built> reactor = models.buildReactor();
      var graph = new MavenGraph(models, reactor, files);
      var modules = reactor.stream().map(built -> MavenModule.of(built, models, graph)).toList();
      return new Answer(modules, null, models.guessedEncodings());
    } catch (BrokenPom broken) {
      return new Answer(List.of(), new Problem(broken.getMessage(), broken.place), List.of());
    }
  }
}
