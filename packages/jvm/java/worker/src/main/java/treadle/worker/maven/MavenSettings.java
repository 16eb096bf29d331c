package treadle.worker.maven;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.maven.model.building.DefaultModelProcessor;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.superpom.DefaultSuperPomProvider;
import org.apache.maven.settings.IdentifiableBase;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuildingException;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.repository.Authentication;
import org.eclipse.aether.repository.MirrorSelector;
import org.eclipse.aether.repository.Proxy;
import org.eclipse.aether.repository.RemoteRepository;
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

  static Path localRepository(String settingsFile) throws Unavailable {
    String named = read(settingsFile).getLocalRepository();
    return named == null || named.isBlank() ? Path.of(settingsFile).resolveSibling("repository") : Path.of(named).toAbsolutePath();
  }

  /**
   * Only the passwords that {@code named} needs are decrypted, so that a broken one elsewhere does no harm. Mirrors are
   * for downloads alone.
   */
  static void apply(String settingsFile, RemoteRepository named, boolean usesMirrors, DefaultRepositorySystemSession session)
      throws Unavailable {
    Settings settings = read(settingsFile);
    // A password from the environment is always plain, and offline none is sent.
    List<IdentifiableBase> mayBeEncrypted = new ArrayList<>();
    if (!session.isOffline()) {
      mayBeEncrypted.addAll(settings.getServers());
      mayBeEncrypted.addAll(settings.getProxies());
    }
    EnvironmentSettings.OF_PROCESS.addTo(settings, named.getId());
    MirrorSelector mirrors = usesMirrors ? mirrorsOf(settings) : new DefaultMirrorSelector();
    RemoteRepository asked = Objects.requireNonNullElse(mirrors.getMirror(named), named);
    session.setMirrorSelector(mirrors);

    var server = serverFor(asked, settings);
    if (server != null) {
      String password = server.getPassword();
      if (mayBeEncrypted.contains(server)) {
        password = Passwords.decrypt(password, "the server '" + server.getId() + "'", settingsFile);
      }
      Authentication login = login(server.getUsername(), password);
      session.setAuthenticationSelector(new DefaultAuthenticationSelector().add(server.getId(), login));
    }
    var proxy = proxyFor(asked, settings);
    if (proxy != null) {
      String password = proxy.getPassword();
      if (mayBeEncrypted.contains(proxy)) {
        password = Passwords.decrypt(password, "the proxy '" + proxy.getId() + "'", settingsFile);
      }
      var route = new Proxy(proxy.getProtocol(), proxy.getHost(), proxy.getPort(), login(proxy.getUsername(), password));
      session.setProxySelector(repository -> route);
    }
  }

  private static MirrorSelector mirrorsOf(Settings settings) {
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
    return mirrors;
  }

  /** The last of an id wins, and the environment's come last. */
  private static Server serverFor(RemoteRepository repository, Settings settings) {
    var servers = settings.getServers().stream().filter(server -> repository.getId().equals(server.getId()));
    return servers.reduce((earlier, later) -> later).orElse(null);
  }

  private static org.apache.maven.settings.Proxy proxyFor(RemoteRepository repository, Settings settings) {
    var selector = new DefaultProxySelector();
    var declared = new IdentityHashMap<Proxy, org.apache.maven.settings.Proxy>();
    for (var proxy : settings.getProxies()) {
      if (proxy.isActive()) {
        var route = new Proxy(proxy.getProtocol(), proxy.getHost(), proxy.getPort());
        selector.add(route, proxy.getNonProxyHosts());
        declared.put(route, proxy);
      }
    }
    return declared.get(selector.getProxy(repository));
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
