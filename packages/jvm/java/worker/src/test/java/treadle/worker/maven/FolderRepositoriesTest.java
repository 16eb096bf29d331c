package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static treadle.worker.support.Folder.coordinates;
import static treadle.worker.support.Folder.dependency;
import static treadle.worker.support.Folder.digest;
import static treadle.worker.support.Folder.element;
import static treadle.worker.support.Folder.pom;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import treadle.worker.support.Folder;

/** The questions of a build, put to repositories that are folders. */
class FolderRepositoriesTest {
  private static final String MARKER = "<!-- do_not_remove: published-with-gradle-metadata -->";

  private Folder root;
  private Folder first;
  private Folder second;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    root = new Folder(folder);
    first = root.folder("first");
    second = root.folder("second");
  }

  private MavenRequests ask(String version, String firstUrl) {
    var repositories = List.of(new Repository("a", firstUrl, first.path("")), new Repository("b", "file:second", second.path("")));
    return new MavenRequests(repositories, new Coordinates("g", "n", version, null, "jar"), root.path("settings.xml"), false);
  }

  private MavenRequests ask() {
    return ask("1", "file:first");
  }

  private MavenRequests.Module module() {
    var answer = ask().readModule(download -> {});
    assertNotNull(answer.found(), answer.refusals()::toString);
    return (MavenRequests.Module) answer.found();
  }

  @Test
  void theNextRepositoryIsAskedAndTheMissingFileIsNoted() throws Exception {
    second.publish("g:n:1", "");
    var answer = ask().fetchFile(download -> {});
    assertEquals(second.path("g/n/1/n-1.jar"), answer.found());
    assertEquals(List.of(new MavenRequests.Refusal("file:first", "not found", true)), answer.refusals());
    assertTrue(answer.consulted().containsAll(List.of(first.path("g/n/1/n-1.jar"), second.path("g/n/1/n-1.jar.sha1"))));
  }

  @ParameterizedTest
  @CsvSource({"SHA-1, sha1", "MD5, md5"})
  void aWrongChecksumEndsTheSearchAndARightOneMayNameItsFile(String algorithm, String extension) throws Exception {
    second.publish("g:n:1", "");
    first.write("g/n/1/n-1.jar", "content");
    first.write("g/n/1/n-1.jar." + extension, digest(algorithm, "other"));
    var answer = ask().fetchFile(download -> {});
    assertNull(answer.found());
    assertEquals(List.of(new MavenRequests.Refusal("file:first", "n-1.jar does not match its checksum in n-1.jar." + extension, false)), answer.refusals());

    first.write("g/n/1/n-1.jar." + extension, digest(algorithm, "content").toUpperCase(Locale.ROOT) + "  n-1.jar\n");
    assertEquals(first.path("g/n/1/n-1.jar"), ask().fetchFile(download -> {}).found());
  }

  @Test
  void aVersionThatIsAPathIsRefusedBeforeAnyFileIsLookedAt() {
    var answer = ask("..", "file:first").fetchFile(download -> {});
    assertEquals(List.of(new MavenRequests.Refusal("file:first", "these are not valid coordinates", false)), answer.refusals());
    assertEquals(List.of(), answer.consulted());
  }

  @Test
  void aSnapshotIsItsLatestDeployment() throws Exception {
    first.write("g/n/1-SNAPSHOT/n-1-SNAPSHOT.jar", "");
    assertEquals(first.path("g/n/1-SNAPSHOT/n-1-SNAPSHOT.jar"), ask("1-SNAPSHOT", "file:first").fetchFile(download -> {}).found());
    String latest = "<timestamp>20200102.030405</timestamp><buildNumber>7</buildNumber>";
    first.write("g/n/1-SNAPSHOT/maven-metadata.xml", element("metadata/versioning/snapshot", latest));
    Path deployed = first.write("g/n/1-SNAPSHOT/n-1-20200102.030405-7.jar", "");
    assertEquals(deployed.toString(), ask("1-SNAPSHOT", "file:first").fetchFile(download -> {}).found());
  }

  @Test
  void mavensLocalRepositoryHasItsOwnListOfVersions() throws Exception {
    first.write("g/n/maven-metadata.xml", element("metadata/versioning/versions", "<version>1</version><version>2</version>"));
    first.write("g/n/maven-metadata-local.xml", element("metadata/versioning/versions/version", "3"));
    assertEquals(List.of("1", "2"), ask().listVersions(download -> {}).found());
    assertEquals(List.of("3"), ask("1", "maven-local:").listVersions(download -> {}).found());
  }

  @Test
  void aPomWithoutItsJarInMavensLocalRepositoryIsPassedOver() throws Exception {
    first.write("g/n/1/n-1.pom", pom("g:n:1", ""));
    second.publish("g:n:1", "");
    assertEquals(0, module().repository());
    assertEquals(1, ((MavenRequests.Module) ask("1", "maven-local:").readModule(download -> {}).found()).repository());
  }

  @Test
  void aPomIsCompletedByItsParentAndBomFromAnyRepository() throws Exception {
    String managed = "dependencyManagement/dependencies";
    second.publish("g:bom:1", "<packaging>pom</packaging>" + element(managed, dependency("g:b:3", "<scope>runtime</scope>")));
    second.publish(
        "g:parent:1",
        "<packaging>pom</packaging><properties><a>2</a></properties>" + element(managed, dependency("g:bom:1", "<type>pom</type><scope>import</scope>")));
    String optional = dependency("g:a:${a}", "<optional>true</optional>", element("exclusions/exclusion", coordinates("x:*")));
    first.publish("g:n:1", element("parent", coordinates("g:parent:1")) + element("dependencies", optional, dependency("g:b")));
    assertEquals(
        List.of(
            new PomDependency("g", "a", "2", null, "jar", "compile", true, List.of(new PomDependency.Exclusion("x", "*"))),
            new PomDependency("g", "b", "3", null, "jar", "runtime", false, List.of())),
        module().pom().dependencies());
  }

  @Test
  void aPomSeesNoPropertyOfThisMachine() throws Exception {
    first.publish("g:n:1", element("dependencies", dependency("g:a:${user.name}")));
    assertEquals("${user.name}", module().pom().dependencies().get(0).version());
  }

  @Test
  void aMissingParentIsAFailureAndNotAnAbsence() throws Exception {
    first.publish("g:n:1", element("parent", coordinates("g:parent:1")));
    second.publish("g:n:1", "");
    String reason = "its POM cannot be used: Non-resolvable parent POM g:parent:1 for g:n:1: not found";
    assertEquals(List.of(new MavenRequests.Refusal("file:first", reason, false)), ask().readModule(download -> {}).refusals());
  }

  @Test
  void aRelocationHoldsOnlyWhatMoves() throws Exception {
    first.publish("g:n:1", element("distributionManagement/relocation/groupId", "moved"));
    assertEquals(Coordinates.pom("moved", null, null), module().pom().relocation());
  }

  @Test
  void moduleMetadataCountsOnlyIfThePomAnnouncesIt() throws Exception {
    first.publish("g:n:1", MARKER);
    assertEquals("jar", module().pom().packaging());
    first.write("g/n/1/n-1.module", "{}");
    assertEquals(new MavenRequests.Module(0, "{}", null), module());
    first.publish("g:n:1", "");
    assertNull(module().gradleMetadata());
  }

  @Test
  void aDescriptionHasTheParentsLicences() throws Exception {
    first.publish("g:parent:1", "<packaging>pom</packaging>" + element("licenses/license/name", "MIT"));
    first.publish("g:n:1", element("parent", coordinates("g:parent:1")) + element("description", "About ${project.artifactId}"));
    assertEquals(new About("About n", List.of(new About.License("MIT", null))), ask().describeModule(download -> {}).found());
  }
}
