package treadle.worker.maven;

import java.io.File;
import java.util.List;
import java.util.Properties;
import org.apache.maven.model.building.DefaultModelProcessor;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.superpom.DefaultSuperPomProvider;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuildingException;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.repository.Authentication;
import org.eclipse.aether.repository.Proxy;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.eclipse.aether.util.repository.DefaultAuthenticationSelector;
import org.eclipse.aether.util.repository.DefaultMirrorSelector;
import org.eclipse.aether.util.repository.DefaultProxySelector;

/** What Maven itself would know: its default repository, and the user's mirrors, proxies and credentials. */
final class MavenSettings {
  private MavenSettings() {}

  static String defaultRepositoryUrl() {
    var processor = new DefaultModelProcessor().setModelReader(new DefaultModelReader());
    var superPom = new DefaultSuperPomProvider().setModelProcessor(processor).getSuperModel("4.0.0");
    return superPom.getRepositories().get(0).getUrl();
  }

  static void apply(String settingsFile, Repository repository, DefaultRepositorySystemSession session) throws Unavailable {
    Settings settings = read(settingsFile);
    EnvironmentSettings.addTo(settings, repository);

    var mirrors = new DefaultMirrorSelector();
    for (var mirror : settings.getMirrors()) {
      mirrors.add(
          mirror.getId(),
          mirror.getUrl(),
          mirror.getLayout(),
          false,
          mirror.isBlocked(),
          mirror.getMirrorOf(),
          mirror.getMirrorOfLayouts());
    }
    var proxies = new DefaultProxySelector();
    for (var proxy : settings.getProxies()) {
      if (proxy.isActive()) {
        Authentication login = login(proxy.getUsername(), proxy.getPassword());
        proxies.add(new Proxy(proxy.getProtocol(), proxy.getHost(), proxy.getPort(), login), proxy.getNonProxyHosts());
      }
    }
    var logins = new DefaultAuthenticationSelector();
    for (var server : settings.getServers()) {
      logins.add(server.getId(), login(server.getUsername(), server.getPassword()));
    }
    session.setMirrorSelector(mirrors).setProxySelector(proxies).setAuthenticationSelector(logins);
  }

  private static Settings read(String settingsFile) throws Unavailable {
    var properties = new Properties();
    properties.putAll(System.getProperties());
    var request = new DefaultSettingsBuildingRequest().setUserSettingsFile(new File(settingsFile));
    try {
      var builder = new DefaultSettingsBuilderFactory().newInstance();
      return builder.build(request.setSystemProperties(properties)).getEffectiveSettings();
    } catch (SettingsBuildingException broken) {
      // The parser's own message quotes the text around the mistake, which may be a password.
      List<Integer> lines = broken.getProblems().stream().map(problem -> problem.getLineNumber()).toList();
      int line = lines.isEmpty() ? 0 : lines.get(lines.size() - 1);
      throw Unavailable.failed(settingsFile + (line > 0 ? ":" + line : "") + " is not a valid Maven settings file");
    }
  }

  private static Authentication login(String user, String password) {
    return new AuthenticationBuilder().addUsername(user).addPassword(password).build();
  }
}
