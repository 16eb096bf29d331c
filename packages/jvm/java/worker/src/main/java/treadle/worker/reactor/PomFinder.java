package treadle.worker.reactor;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.model.Repository;
import org.apache.maven.model.building.FileModelSource;
import org.apache.maven.model.building.ModelSource2;
import org.apache.maven.model.resolution.ModelResolver;
import org.apache.maven.model.resolution.UnresolvableModelException;
import treadle.worker.maven.Coordinates;
import treadle.worker.maven.Downloads;
import treadle.worker.maven.Downloads.Source;
import treadle.worker.maven.PomResolver;

/** Finds parents and BOMs: among the build's modules, and then in its repositories. */
final class PomFinder implements PomResolver {
  private final OwnPoms own;
  private final Downloads downloads;
  private final List<Source> sources;
  private final boolean takesRepositories;

  /** Only the build's own POMs and their parents may add repositories. Those of dependencies are never asked. */
  PomFinder(OwnPoms own, Downloads downloads, List<Source> sources, boolean takesRepositories) {
    this.own = own;
    this.downloads = downloads;
    this.sources = new ArrayList<>(sources);
    this.takesRepositories = takesRepositories;
  }

  @Override
  public ModelSource2 resolveModel(String group, String name, String version) throws UnresolvableModelException {
    Path file = own.find(group, name, version);
    if (file != null) {
      return new FileModelSource(file.toFile());
    }
    var coordinates = new Coordinates(group, name, version, null, "pom");
    try {
      return new Published(downloads.fetch(sources, coordinates), Place.PUBLISHED + coordinates);
    } catch (IOException failure) {
      throw new UnresolvableModelException(failure.getMessage(), group, name, version);
    }
  }

  @Override
  public void addRepository(Repository repository, boolean replace) {
    if (!takesRepositories || repository.getUrl() == null) {
      return;
    }
    Source added = Source.of(repository);
    sources.removeIf(known -> known.id().equals(added.id()) && (replace || known == Source.DEFAULT));
    if (sources.stream().noneMatch(known -> known.id().equals(added.id()))) {
      int last = sources.indexOf(Source.DEFAULT);
      sources.add(last < 0 ? sources.size() : last, added);
    }
  }

  @Override
  public ModelResolver newCopy() {
    return new PomFinder(own, downloads, sources, false);
  }
}
