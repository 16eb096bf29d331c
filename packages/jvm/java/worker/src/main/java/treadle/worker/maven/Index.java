package treadle.worker.maven;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.maven.artifact.repository.metadata.Versioning;
import org.apache.maven.artifact.repository.metadata.io.xpp3.MetadataXpp3Reader;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;

/** Reads a {@code maven-metadata.xml}, which lists the versions of a module or the builds of a snapshot. */
final class Index {
  private Index() {}

  static Versioning read(Path file) throws Unavailable {
    try (InputStream content = Files.newInputStream(file)) {
      return Objects.requireNonNullElseGet(new MetadataXpp3Reader().read(content, false).getVersioning(), Versioning::new);
    } catch (IOException | XmlPullParserException broken) {
      throw Unavailable.failed("its maven-metadata.xml cannot be read: " + broken.getMessage());
    }
  }
}
