package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static treadle.worker.support.Folder.digest;
import static treadle.worker.support.Folder.element;
import static treadle.worker.support.Folder.pom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import treadle.worker.support.Folder;
import treadle.worker.support.Server;

/** Downloads and uploads, with a server on this machine. */
class RemoteRepositoriesTest {
  private static final String JAR = "g/n/1/n-1.jar";
  private static final String LOGIN = "me:pä€ss";

  private Folder root;
  private Server server;
  private final List<Download> downloads = new ArrayList<>();

  @BeforeEach
  void prepare(@TempDir Path folder) throws IOException {
    server = new Server();
    root = new Folder(folder);
    root.write("settings.xml", element("settings/servers/server", "<id>private</id><username>me</username><password>pä€ss</password>"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Repository repository(String id) {
    return new Repository(id, server.url(), root.path("downloads"));
  }

  private MavenRequests.Answer fetch(String id, boolean offline) {
    var jar = new Coordinates("g", "n", "1", null, "jar");
    return new MavenRequests(List.of(repository(id)), jar, root.path("settings.xml"), offline).fetchFile(downloads::add);
  }

  private String fetchText(String id) throws IOException {
    var answer = fetch(id, false);
    assertNotNull(answer.found(), answer.refusals()::toString);
    return root.read((String) answer.found());
  }

  private void serveJar(String folder) throws Exception {
    server.files.put(folder + JAR, "content");
    server.files.put(folder + JAR + ".sha1", digest("SHA-1", "content"));
  }

  private long requestsForJar() {
    return server.requests.stream().filter(request -> request.path().equals(JAR)).count();
  }

  private Publication.Result publish(Repository repository, String version) throws IOException {
    var jar = new Coordinates("g", "n", version, null, "jar");
    var files =
        List.of(
            new Publication.Item(jar, root.write("n.jar", "content").toString()),
            new Publication.Item(jar.withExtension("pom"), root.write("n.pom", pom("g:n:" + version, "")).toString()));
    return new Publication(files, repository, null, root.path("settings.xml")).publish(name -> {});
  }

  @Test
  void aFileIsDownloadedOnceAndThenServesOffline() throws Exception {
    serveJar("");
    assertEquals(List.of(new MavenRequests.Refusal(server.url(), "not downloaded yet", true)), fetch("open", true).refusals());
    assertEquals(List.of(), server.requests);
    assertEquals("content", fetchText("open"));
    assertEquals(root.path("downloads/" + JAR), fetch("open", true).found());
    assertEquals(List.of(), fetch("open", false).warnings());
    assertEquals(List.of(new Download("n-1.jar", 7, 7L, true)), downloads.stream().filter(Download::isComplete).toList());
    assertEquals(1, requestsForJar());
  }

  @Test
  void aDownloadThatWasDamagedSinceIsFetchedAgain() throws Exception {
    serveJar("");
    fetchText("open");
    root.write("downloads/" + JAR, "damaged");
    assertEquals("content", fetchText("open"));
  }

  @Test
  void aWrongChecksumFailsAndLeavesNoFile() throws Exception {
    serveJar("");
    server.files.put(JAR, "other");
    String reason = "the download has the checksum " + digest("SHA-1", "other") + ", but " + digest("SHA-1", "content") + " is published";
    assertEquals(List.of(new MavenRequests.Refusal(server.url(), reason, false)), fetch("open", false).refusals());
    assertFalse(root.has("downloads/" + JAR));
  }

  @Test
  void aMissingChecksumIsAWarning() {
    server.files.put(JAR, "content");
    var answer = fetch("open", false);
    assertEquals(root.path("downloads/" + JAR), answer.found());
    assertEquals(List.of("'" + JAR + "' has no checksum in its repository, so it was not verified."), answer.warnings());
  }

  @ParameterizedTest
  @CsvSource({"404, true, 1", "403, false, 1", "500, false, 3"})
  void onlyTheServersOwnTroubleIsTriedAgain(int status, boolean isAbsent, int attempts) {
    server.intercept = request -> new Server.Response(status);
    assertEquals(isAbsent, fetch("open", false).refusals().get(0).isAbsent());
    assertEquals(attempts, requestsForJar());
  }

  @Test
  void aLoginIsSentAsUtf8AndFollowsARedirectWithinItsOrigin() throws Exception {
    serveJar("moved/");
    server.intercept =
        request ->
            !LOGIN.equals(request.login())
                ? new Server.Response(401)
                : request.path().startsWith("moved/") ? null : new Server.Response(307, "/moved/" + request.path());
    assertEquals("content", fetchText("private"));
  }

  @Test
  void aLoginDoesNotFollowARedirectToAnotherPort() throws Exception {
    try (var other = new Server()) {
      other.intercept = request -> new Server.Response(401);
      server.intercept = request -> LOGIN.equals(request.login()) ? new Server.Response(307, other.url() + JAR) : new Server.Response(401);
      assertNull(fetch("private", false).found());
      assertEquals(List.of(new Server.Request("GET", JAR, null)), other.requests);
    }
  }

  @Test
  void aTransportWhoseLoginsCannotBeCorrectedIsNotUsed() {
    var login = new AuthenticationBuilder().addUsername("me").build();
    var repository = new RemoteRepository.Builder("private", "default", server.url()).setAuthentication(login).build();
    var provider = Logins.correct((session, ignored) -> new Uploads(name -> {}));
    var refusal = assertThrows(IllegalStateException.class, () -> provider.newTransporter(Transport.newSession(), repository));
    assertInstanceOf(NoSuchFieldException.class, refusal.getCause());
  }

  @Test
  void everyUploadCarriesItsLoginUnaskedAndAsUtf8() throws Exception {
    assertEquals(new Publication.Result(server.url(), null, List.of()), publish(repository("private"), "1"));
    var uploads = server.requests.stream().filter(request -> request.method().equals("PUT"));
    assertEquals(List.of(LOGIN), uploads.map(Server.Request::login).distinct().toList());
    assertEquals("content", server.files.get(JAR));
    assertEquals(digest("SHA-512", "content"), server.files.get(JAR + ".sha512"));
  }

  @Test
  void aSecondVersionJoinsTheListAndBecomesTheLatest() throws Exception {
    publish(repository("open"), "1");
    publish(repository("open"), "2");
    var index = Index.read(root.write("index.xml", server.files.get("g/n/maven-metadata.xml")));
    assertEquals(List.of("1", "2"), index.getVersions());
    assertEquals("2", index.getLatest());
  }

  @ParameterizedTest
  @ValueSource(strings = {JAR, JAR + ".sha1", "g/n/maven-metadata.xml.md5"})
  void theFirstRefusalIsTheLastUpload(String refused) throws Exception {
    server.intercept = request -> request.method().equals("PUT") && request.path().equals(refused) ? new Server.Response(409) : null;
    var failure = publish(repository("private"), "1").failure();
    assertEquals(new Publication.Failure("status code: 409, reason phrase: Conflict (409)", refused, 409, false, true), failure);
    assertEquals(refused, server.requests.get(server.requests.size() - 1).path());
  }

  @Test
  void aChecksumThatAnOldServerRefusesIsTriedOnceAndLeftOut() throws Exception {
    server.intercept = request -> request.path().endsWith(".sha512") ? new Server.Response(400) : null;
    var result = publish(repository("open"), "1");
    assertNull(result.failure());
    assertLinesMatch(List.of("The repository did not take .sha512 checksums .*400.*"), result.warnings());
    assertEquals(1, server.requests.stream().filter(request -> request.path().endsWith(".sha512")).count());
  }

  @Test
  void aDamagedListOfVersionsIsNamedAndNotOverwritten() throws Exception {
    server.files.put("g/n/maven-metadata.xml", "<html>");
    var failure = publish(repository("open"), "1").failure();
    assertTrue(failure.isDamaged());
    assertEquals("g/n/maven-metadata.xml", failure.file());
    assertEquals("<html>", server.files.get("g/n/maven-metadata.xml"));
  }

  @Test
  void aFolderMayHaveAPercentSignInItsName() throws Exception {
    Folder target = root.folder("100%20 sure");
    assertNull(publish(new Repository("folder", target.url(), target.path("")), "1").failure());
    assertEquals("content", target.read(JAR));
  }

  @Test
  void withoutARepositoryTheFilesAreInstalledLocally() throws Exception {
    assertEquals(root.path("repository"), publish(null, "1").destination());
    assertEquals("content", root.read("repository/" + JAR));
    assertTrue(root.has("repository/g/n/maven-metadata-local.xml"));
  }
}
