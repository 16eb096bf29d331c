package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatesTest {
  @Test
  void aSnapshotHasItsTimeInTheFileNameButNotInTheFolder() {
    var file = new Coordinates("org.acme", "core.api", "1.0-SNAPSHOT", "sources", "tar.gz");
    assertEquals("org/acme/core.api/1.0-SNAPSHOT/core.api-1.0-20200101.120000-3-sources.tar.gz", file.path("1.0-20200101.120000-3"));
    assertTrue(file.isSafe());
  }

  @Test
  void anEmptyClassifierIsNone() {
    assertEquals("g/n/1/n-1.jar", new Coordinates("g", "n", "1", "", "jar").path("1"));
  }

  @ParameterizedTest
  @CsvSource({"g,..,1,,jar", "g,n,..,,jar", "g,n,.,,jar", ".g,n,1,,jar", "g,n,'',,jar", "g,a/b,1,,jar", "g,n,1,a/b,jar", "g,n,1,,a/b", "g,a\\b,1,,jar", "C:,n,1,,jar", "g,a\tb,1,,jar"})
  void whatIsNoPlainPathInARepositoryIsUnsafe(String group, String name, String version, String classifier, String extension) {
    assertFalse(new Coordinates(group, name, version, classifier, extension).isSafe());
  }
}
