package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.apache.maven.settings.Mirror;
import org.apache.maven.settings.Proxy;
import org.apache.maven.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvironmentSettingsTest {
  private final Settings settings = new Settings();

  private void add(Map<String, String> variables) throws Unavailable {
    new EnvironmentSettings(variables::get).addTo(settings, "my-repo.2");
  }

  @Test
  void aLoginIsFoundByTheIdInCapitalsAndNeedsNoUser() throws Exception {
    add(Map.of("TREADLE_REPOSITORY_MY_REPO_2_PASSWORD", "token", "TREADLE_REPOSITORY_OTHER_PASSWORD", "other"));
    assertEquals(1, settings.getServers().size());
    assertEquals("", settings.getServer("my-repo.2").getUsername());
    assertEquals("token", settings.getServer("my-repo.2").getPassword());
  }

  @Test
  void blankVariablesAreUnset() throws Exception {
    add(Map.of("TREADLE_REPOSITORY_MY_REPO_2_PASSWORD", " ", "TREADLE_MIRROR", "", "https_proxy", ""));
    assertEquals(List.of(), settings.getServers());
    assertEquals(List.of(), settings.getMirrors());
    assertEquals(List.of(), settings.getProxies());
  }

  @Test
  void theMirrorReplacesThoseOfTheFileAndHasALoginOfItsOwn() throws Exception {
    settings.addMirror(new Mirror());
    add(Map.of("TREADLE_MIRROR", "https://mirror.example/m", "TREADLE_REPOSITORY_MIRROR_PASSWORD", "token"));
    assertEquals(List.of("* https://mirror.example/m"), settings.getMirrors().stream().map(one -> one.getMirrorOf() + " " + one.getUrl()).toList());
    assertEquals("token", settings.getServer("mirror").getPassword());
  }

  @ParameterizedTest
  @CsvSource({
    "TREADLE_MIRROR, https://me:secret@mirror.example, TREADLE_MIRROR holds credentials; use TREADLE_REPOSITORY_MIRROR_USERNAME and _PASSWORD",
    "TREADLE_MIRROR, secret, TREADLE_MIRROR is not a valid URL",
    "HTTPS_PROXY, me:sec ret@proxy.example, https_proxy is not a valid URL"
  })
  void aBadAddressIsRefusedWithoutBeingShown(String name, String value, String message) {
    assertEquals(message, assertThrows(Unavailable.class, () -> add(Map.of(name, value))).getMessage());
  }

  @Test
  void aProxyNeedsNoSchemeOrPortAndItsLoginIsDecoded() throws Exception {
    add(Map.of("https_proxy", "m%40e:a+b%3A%C3%BC@proxy.example", "HTTPS_PROXY", "ignored.example"));
    Proxy proxy = settings.getActiveProxy();
    assertEquals(
        List.of("https", "proxy.example", 80, "m@e", "a+b:ü"),
        List.of(proxy.getProtocol(), proxy.getHost(), proxy.getPort(), proxy.getUsername(), proxy.getPassword()));
  }

  @Test
  void noProxyCoversSubdomainsAndThisMachine() throws Exception {
    add(Map.of("HTTP_PROXY", "http://proxy.example:3128", "NO_PROXY", ".a.example, *.b.example c.example:8080,(odd"));
    assertEquals(
        "localhost|127.*|a.example|*.a.example|b.example|*.b.example|c.example|*.c.example",
        settings.getActiveProxy().getNonProxyHosts());
  }

  @Test
  void aProxyOfTheFileWins() throws Exception {
    var own = new Proxy();
    settings.addProxy(own);
    add(Map.of("HTTP_PROXY", "proxy.example"));
    assertEquals(List.of(own), settings.getProxies());
  }
}
