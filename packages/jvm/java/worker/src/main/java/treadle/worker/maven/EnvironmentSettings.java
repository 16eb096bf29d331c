package treadle.worker.maven;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.maven.settings.Mirror;
import org.apache.maven.settings.Proxy;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.Settings;

/** Adds what the environment says to Maven's settings, where a CI job has no file to put it in. */
record EnvironmentSettings(UnaryOperator<String> variables) {
  static final EnvironmentSettings OF_PROCESS = new EnvironmentSettings(System::getenv);

  void addTo(Settings settings, String repositoryId) throws Unavailable {
    String mirrorUrl = variable("TREADLE_MIRROR");
    if (mirrorUrl != null) {
      if (parse("TREADLE_MIRROR", mirrorUrl).getUserInfo() != null) {
        throw Unavailable.failed("TREADLE_MIRROR holds credentials; use TREADLE_REPOSITORY_MIRROR_USERNAME and _PASSWORD");
      }
      var mirror = new Mirror();
      mirror.setId("mirror");
      mirror.setUrl(mirrorUrl);
      mirror.setMirrorOf("*");
      settings.setMirrors(new ArrayList<>(List.of(mirror)));
    }

    addLogin(settings, repositoryId);
    settings.getMirrors().forEach(mirror -> addLogin(settings, mirror.getId()));
    if (settings.getActiveProxy() == null) {
      addProxy(settings, "https");
      addProxy(settings, "http");
    }
  }

  private void addLogin(Settings settings, String id) {
    String prefix = "TREADLE_REPOSITORY_" + id.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    if (variable(prefix + "_PASSWORD") != null) {
      var server = new Server();
      server.setId(id);
      server.setUsername(Objects.requireNonNullElse(variable(prefix + "_USERNAME"), ""));
      server.setPassword(variable(prefix + "_PASSWORD"));
      settings.addServer(server);
    }
  }

  private void addProxy(Settings settings, String protocol) throws Unavailable {
    String address = eitherCase(protocol + "_proxy");
    if (address == null) {
      return;
    }
    URI uri = parse(protocol + "_proxy", address.contains("://") ? address : "http://" + address);
    var proxy = new Proxy();
    proxy.setProtocol(protocol);
    proxy.setHost(uri.getHost());
    proxy.setPort(uri.getPort() < 0 ? 80 : uri.getPort());
    if (uri.getRawUserInfo() != null) {
      String[] login = (uri.getRawUserInfo() + ":").split(":", -1);
      proxy.setUsername(decode(login[0]));
      proxy.setPassword(decode(login[1]));
    }
    List<String> direct = new ArrayList<>(List.of("localhost", "127.*"));
    for (String host : Objects.requireNonNullElse(eitherCase("no_proxy"), "").split("[,\\s]+")) {
      String domain = host.replaceFirst("^\\*?\\.", "").replaceFirst(":\\d+$", "");
      if (domain.matches("[\\w.*-]+")) {
        direct.addAll(List.of(domain, "*." + domain));
      }
    }
    proxy.setNonProxyHosts(String.join("|", direct));
    settings.addProxy(proxy);
  }

  private static URI parse(String name, String address) throws Unavailable {
    // The value may hold a password, so it is not shown.
    var invalid = Unavailable.failed(name + " is not a valid URL");
    try {
      URI uri = new URI(address);
      if (uri.getHost() == null) {
        throw invalid;
      }
      return uri;
    } catch (URISyntaxException malformed) {
      throw invalid;
    }
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  private String eitherCase(String name) {
    return variable(name) == null ? variable(name.toUpperCase(Locale.ROOT)) : variable(name);
  }

  String variable(String name) {
    String value = variables.apply(name);
    return value == null || value.isBlank() ? null : value;
  }
}
