package treadle.worker.maven;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Parent;
import org.apache.maven.model.Repository;
import org.apache.maven.model.building.ModelSource2;
import org.apache.maven.model.resolution.ModelResolver;
import org.apache.maven.model.resolution.UnresolvableModelException;

/** Finds parents and BOMs by their coordinates, for Maven's model builder. */
public interface PomResolver extends ModelResolver {
  @Override
  ModelSource2 resolveModel(String group, String name, String version) throws UnresolvableModelException;

  @Override
  default ModelSource2 resolveModel(Parent parent) throws UnresolvableModelException {
    return resolveModel(parent.getGroupId(), parent.getArtifactId(), parent.getVersion());
  }

  @Override
  default ModelSource2 resolveModel(Dependency bom) throws UnresolvableModelException {
    return resolveModel(bom.getGroupId(), bom.getArtifactId(), bom.getVersion());
  }

  @Override
  default void addRepository(Repository repository) {
    addRepository(repository, false);
  }

  @Override
  void addRepository(Repository repository, boolean replace);

  /** A POM from a repository. Problems call it {@code location}. */
  record Published(Path file, String location) implements ModelSource2 {
    @Override
    public InputStream getInputStream() throws IOException {
      return Files.newInputStream(file);
    }

    @Override
    public String getLocation() {
      return location;
    }

    @Override
    public URI getLocationURI() {
      return file.toUri();
    }

    /** Its parent is never the file beside it. */
    @Override
    public ModelSource2 getRelatedSource(String relativePath) {
      return null;
    }
  }
}
