package treadle.worker.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.apache.http.HttpHost;
import org.apache.http.auth.AuthScope;
import org.apache.http.auth.Credentials;
import org.apache.http.auth.UsernamePasswordCredentials;
import org.apache.http.impl.client.BasicCredentialsProvider;
import org.eclipse.aether.repository.Proxy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameOriginTest {
  private static final Credentials LOGIN = new UsernamePasswordCredentials("user", "password");

  private static Credentials given(String repository, String asker, Proxy proxy) {
    var all = new BasicCredentialsProvider();
    all.setCredentials(AuthScope.ANY, LOGIN);
    return new SameOrigin(all, HttpHost.create(repository), proxy).getCredentials(new AuthScope(HttpHost.create(asker)));
  }

  @ParameterizedTest
  @CsvSource({
    "https://repo.example, https://REPO.example:443",
    "http://repo.example:80, http://repo.example",
    "http://repo.example:8081, http://repo.example:8081",
    "http://repo.example, https://repo.example"
  })
  void credentialsGoToTheirOriginAndItsSecureTwin(String repository, String asker) {
    assertEquals(LOGIN, given(repository, asker, null));
  }

  @ParameterizedTest
  @CsvSource({
    "https://repo.example, http://repo.example",
    "https://repo.example, http://repo.example:443",
    "https://repo.example, https://repo.example:8443",
    "https://repo.example, https://files.repo.example",
    "http://repo.example:8081, https://repo.example",
    "http://repo.example, https://repo.example:8443"
  })
  void credentialsGoNowhereElse(String repository, String asker) {
    assertNull(given(repository, asker, null));
  }

  @Test
  void theProxyIsAnsweredOnItsOwnPortAlone() {
    var proxy = new Proxy("http", "proxy.example", 3128);
    assertEquals(LOGIN, given("https://repo.example", "http://proxy.example:3128", proxy));
    assertNull(given("https://repo.example", "http://proxy.example:3129", proxy));
  }
}
