package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static treadle.worker.support.Folder.element;

import java.nio.file.Path;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.repository.AuthenticationContext;
import org.eclipse.aether.repository.RemoteRepository;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;
import treadle.worker.support.Folder;

class MavenSettingsTest {
  private static final RemoteRepository NAMED = new RemoteRepository.Builder("company", "default", "https://repo.example/").build();

  private Folder home;
  private final DefaultRepositorySystemSession session = new DefaultRepositorySystemSession();

  @BeforeEach
  void prepare(@TempDir Path root) {
    home = new Folder(root);
  }

  private void apply(boolean usesMirrors, String... elements) throws Exception {
    MavenSettings.apply(home.write("settings.xml", element("settings", elements)).toString(), NAMED, usesMirrors, session);
  }

  private static String server(String id, String password) {
    return element("server", element("id", id), element("username", "me"), element("password", password));
  }

  private String passwordFor(RemoteRepository repository) {
    var login = session.getAuthenticationSelector().getAuthentication(repository);
    try (var context = AuthenticationContext.forRepository(session, new RemoteRepository.Builder(repository).setAuthentication(login).build())) {
      return context == null ? null : context.get(AuthenticationContext.PASSWORD);
    }
  }

  /** As {@code mvn --encrypt-master-password} and {@code mvn --encrypt-password} do. */
  private String encrypt(String password, String master) throws Exception {
    var cipher = new DefaultPlexusCipher();
    home.write("settings-security.xml", element("settingsSecurity/master", cipher.encryptAndDecorate(master, "settings.security")));
    return cipher.encryptAndDecorate(password, master);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "a{b}c", "{open", "{}"})
  void aPlainPasswordMayHoldBraces(String password) throws Exception {
    apply(true, element("servers", server("company", password)));
    assertEquals(password, passwordFor(NAMED));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "Changed in May\n%s (expires)"})
  void anEncryptedPasswordMayHaveARemark(String form) throws Exception {
    apply(true, element("servers", server("company", form.formatted(encrypt("pä€ss", "master")))));
    assertEquals("pä€ss", passwordFor(NAMED));
  }

  @Test
  void anotherMasterPasswordIsSaidWithoutTheCipherText() throws Exception {
    String encrypted = encrypt("a long password, which no wrong key turns into text", "old");
    encrypt("", "new");
    String message = assertThrows(Unavailable.class, () -> apply(true, element("servers", server("company", encrypted)))).getMessage();
    assertTrue(message.startsWith("the password of the server 'company' in " + home.path("settings.xml") + " cannot be decrypted"), message);
    assertFalse(message.contains(encrypted), message);
  }

  @Test
  void aMissingMasterPasswordHarmsOnlyTheServerThatNeedsIt() throws Exception {
    apply(true, element("servers", server("other", "{abc}"), server("company", "plain")));
    assertEquals("plain", passwordFor(NAMED));
    String message = assertThrows(Unavailable.class, () -> apply(true, element("servers", server("company", "{abc}")))).getMessage();
    assertTrue(message.contains("there is no " + home.path("settings-security.xml")), message);
  }

  @Test
  void aMirrorGetsItsOwnLoginAndServesNoUploads() throws Exception {
    String mirrors = element("mirrors/mirror", "<id>near</id><url>https://near.example/</url><mirrorOf>*</mirrorOf>");
    String servers = element("servers", server("company", "for company"), server("near", "for near"));
    apply(true, mirrors, servers);
    RemoteRepository mirror = session.getMirrorSelector().getMirror(NAMED);
    assertEquals("https://near.example/", mirror.getUrl());
    assertEquals("for near", passwordFor(mirror));
    assertNull(passwordFor(NAMED));

    apply(false, mirrors, servers);
    assertNull(session.getMirrorSelector().getMirror(NAMED));
    assertEquals("for company", passwordFor(NAMED));
  }

  @Test
  void theProxyIsTheFirstThatIsActiveAndCoversTheHost() throws Exception {
    String form = "<proxy><id>%1$s</id><protocol>https</protocol><host>%1$s.example</host>%2$s</proxy>";
    apply(
        true,
        element(
            "proxies",
            form.formatted("off", "<active>false</active>"),
            form.formatted("outside", "<nonProxyHosts>*.example</nonProxyHosts>"),
            form.formatted("inside", "")));
    assertEquals("inside.example", session.getProxySelector().getProxy(NAMED).getHost());
  }

  @Test
  void aBrokenFileIsNamedByLineAndNotQuoted() {
    var broken = assertThrows(Unavailable.class, () -> apply(true, "\n\n<servers><server><password>secret&x</password>"));
    assertEquals(home.path("settings.xml") + ":3 is not a valid Maven settings file", broken.getMessage());
  }

  @Test
  void theLocalRepositoryIsBesideTheSettingsUnlessTheyNameOne() throws Exception {
    assertEquals(home.path("repository"), MavenSettings.localRepository(home.path("settings.xml")).toString());
    home.write("settings.xml", element("settings/localRepository", home.path("elsewhere")));
    assertEquals(home.path("elsewhere"), MavenSettings.localRepository(home.path("settings.xml")).toString());
  }
}
