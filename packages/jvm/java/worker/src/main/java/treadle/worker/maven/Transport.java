package treadle.worker.maven;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.maven.artifact.repository.metadata.Snapshot;
import org.eclipse.aether.ConfigurationProperties;
import org.eclipse.aether.DefaultRepositoryCache;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositoryCache;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.metadata.DefaultMetadata;
import org.eclipse.aether.metadata.Metadata;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.MetadataRequest;
import org.eclipse.aether.spi.connector.checksum.ChecksumPolicy;
import org.eclipse.aether.spi.connector.checksum.ChecksumPolicyProvider;
import org.eclipse.aether.spi.connector.transport.TransporterFactory;
import org.eclipse.aether.spi.connector.transport.TransporterProvider;
import org.eclipse.aether.supplier.RepositorySystemSupplier;
import org.eclipse.aether.transfer.ArtifactNotFoundException;
import org.eclipse.aether.transfer.ChecksumFailureException;
import org.eclipse.aether.transfer.MetadataNotFoundException;
import org.eclipse.aether.transfer.TransferResource;

/** Gets files from one repository at a time, for one request, through Maven Resolver. */
final class Transport {
  private static final int CONNECT_TIMEOUT_MS = 20_000;
  private static final int DEFAULT_SILENCE_SECONDS = 60;
  private static final int ATTEMPTS = 3;

  /** The paths in {@code file:} repositories that were looked at. The answer holds while they are unchanged. */
  final List<String> consulted = new ArrayList<>();

  final List<String> warnings = new ArrayList<>();
  private final String settingsFile;
  private final boolean offline;
  private final Consumer<Download> progress;

  Transport(String settingsFile, boolean offline, Consumer<Download> progress) {
    this.progress = progress;
    this.settingsFile = settingsFile;
    this.offline = offline;
  }

  Path fetch(Repository repository, Coordinates coordinates) throws Unavailable {
    if (!coordinates.isSafe()) {
      throw Unavailable.failed("these are not valid coordinates");
    }
    if (repository.isLocal()) {
      return inPlace(repository, coordinates.path(fileVersionOf(repository, coordinates)));
    }
    Path file = download(repository, coordinates);
    try {
      Checksums.verifyInPlace(file, new ArrayList<>());
      return file;
    } catch (Unavailable damagedSinceDownload) {
      if (!file.toFile().delete()) {
        throw damagedSinceDownload;
      }
      return download(repository, coordinates);
    }
  }

  private Path download(Repository repository, Coordinates coordinates) throws Unavailable {
    var session = open(repository);
    for (int attempt = 1; ; attempt++) {
      try {
        var request = new ArtifactRequest(coordinates.toArtifact(), List.of(remote(repository, session)), null);
        return Resolver.SYSTEM.resolveArtifact(session, request).getArtifact().getFile().toPath();
      } catch (ArtifactResolutionException failure) {
        List<Exception> causes = failure.getResult().getExceptions();
        Unavailable answer = explain(causes.isEmpty() ? failure : causes.get(0));
        boolean isRefusal = answer.isAbsent || answer.getMessage().startsWith("status code: 4");
        if (isRefusal || attempt == ATTEMPTS) {
          throw answer;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250L * attempt));
      }
    }
  }

  private static int silenceSeconds() {
    String given = EnvironmentSettings.OF_PROCESS.variable("TREADLE_HTTP_TIMEOUT");
    return given != null && given.matches("[1-9]\\d{0,4}") ? Integer.parseInt(given) : DEFAULT_SILENCE_SECONDS;
  }

  /** The module's list of versions. */
  Path fetchIndex(Repository repository, Coordinates module) throws Unavailable {
    if (!Coordinates.pom(module.group(), module.name(), "0").isSafe()) {
      throw Unavailable.failed("these are not valid coordinates");
    }
    if (repository.isLocal()) {
      return inPlace(repository, module.modulePath() + (repository.isMavenLocal() ? "/maven-metadata-local.xml" : "/maven-metadata.xml"));
    }
    var session = open(repository);
    var index = new DefaultMetadata(module.group(), module.name(), "maven-metadata.xml", Metadata.Nature.RELEASE);
    var request = new MetadataRequest(index, remote(repository, session), null);
    var result = Resolver.SYSTEM.resolveMetadata(session, List.of(request)).get(0);
    if (!result.isResolved() || (result.getException() != null && !offline)) {
      throw explain(result.getException());
    }
    return result.getMetadata().getFile().toPath();
  }

  /** A deployed snapshot has a time and a number in its file names, which only the index of its folder tells. */
  private String fileVersionOf(Repository repository, Coordinates coordinates) throws Unavailable {
    String version = coordinates.version();
    if (!version.endsWith("-SNAPSHOT") || repository.isMavenLocal()) {
      return version;
    }
    Path index = Path.of(repository.directory(), coordinates.modulePath(), version, "maven-metadata.xml");
    consulted.add(index.toString());
    Snapshot latest = Files.isRegularFile(index) ? Index.read(index).getSnapshot() : null;
    if (latest == null || latest.getTimestamp() == null || !latest.getTimestamp().matches("[\\d.]+")) {
      return version;
    }
    return version.replaceFirst("SNAPSHOT$", latest.getTimestamp() + "-" + latest.getBuildNumber());
  }

  private Path inPlace(Repository repository, String relativePath) throws Unavailable {
    Path file = Path.of(folderOf(repository), relativePath);
    consulted.add(file.toString());
    if (!Files.isRegularFile(file)) {
      throw Unavailable.absent("not found");
    }
    // Installing over a download leaves the download's checksum behind.
    if (!repository.isMavenLocal()) {
      Checksums.verifyInPlace(file, consulted);
    }
    return file;
  }

  private String folderOf(Repository repository) throws Unavailable {
    if (!repository.directory().isEmpty()) {
      return repository.directory();
    }
    consulted.add(settingsFile);
    return MavenSettings.localRepository(settingsFile).toString();
  }

  /** Each repository has a folder of its own, so that none can supply a file in another's name. */
  private RepositorySystemSession open(Repository repository) throws Unavailable {
    var session = newSession().setOffline(offline).setCache(Resolver.CONNECTIONS);
    // The build decides when a snapshot or a list of versions is old, and asks only then.
    session.setUpdatePolicy(RepositoryPolicy.UPDATE_POLICY_ALWAYS);
    session.setTransferListener(new DownloadProgress(progress));
    session.getData().set(Transport.class, this);
    MavenSettings.apply(settingsFile, named(repository), true, session);
    var downloads = new LocalRepository(new File(repository.directory()), "simple");
    return session.setLocalRepositoryManager(Resolver.SYSTEM.newLocalRepositoryManager(session, downloads));
  }

  static DefaultRepositorySystemSession newSession() {
    var session = new DefaultRepositorySystemSession();
    session.setSystemProperties(System.getProperties());
    session.setConfigProperty(ConfigurationProperties.USER_AGENT, "Treadle");
    session.setConfigProperty(ConfigurationProperties.CONNECT_TIMEOUT, CONNECT_TIMEOUT_MS);
    session.setConfigProperty(ConfigurationProperties.REQUEST_TIMEOUT, silenceSeconds() * 1000);
    session.setConfigProperty(ConfigurationProperties.HTTP_CREDENTIAL_ENCODING, Logins.ENCODING);
    return session;
  }

  private static RemoteRepository named(Repository repository) {
    String url = repository.url() == null ? Resolver.DEFAULT_URL : repository.url();
    return new RemoteRepository.Builder(repository.id(), "default", url).build();
  }

  /** With its mirror, proxy and credentials. */
  private static RemoteRepository remote(Repository repository, RepositorySystemSession session) {
    return Resolver.SYSTEM.newResolutionRepositories(session, List.of(named(repository))).get(0);
  }

  private Unavailable explain(Exception failure) {
    if (offline) {
      return Unavailable.absent("not downloaded yet");
    }
    if (failure == null || failure instanceof ArtifactNotFoundException || failure instanceof MetadataNotFoundException) {
      return Unavailable.absent("not found");
    }
    if (Unavailable.rootOf(failure) instanceof ChecksumFailureException mismatch) {
      return Unavailable.failed(
          "the download has the checksum " + mismatch.getActual() + ", but " + mismatch.getExpected() + " is published");
    }
    return Unavailable.failed(Unavailable.reasonFor(failure));
  }

  /** Loaded only when a remote repository is asked. */
  private static final class Resolver extends RepositorySystemSupplier implements ChecksumPolicyProvider {
    static final RepositorySystem SYSTEM = new Resolver().get();
    static final String DEFAULT_URL = MavenSettings.defaultRepositoryUrl();
    static final RepositoryCache CONNECTIONS = new DefaultRepositoryCache();

    @Override
    protected TransporterProvider getTransporterProvider(Map<String, TransporterFactory> factories) {
      return Logins.correct(super.getTransporterProvider(factories));
    }

    @Override
    protected ChecksumPolicyProvider getChecksumPolicyProvider() {
      return this;
    }

    @Override
    public ChecksumPolicy newChecksumPolicy(
        RepositorySystemSession session, RemoteRepository repository, TransferResource resource, String policy) {
      var transport = (Transport) session.getData().get(Transport.class);
      String warning = "'" + resource.getResourceName() + "' has no checksum in its repository, so it was not verified.";
      return new Checksums(() -> transport.warnings.add(warning));
    }

    @Override
    public String getEffectiveChecksumPolicy(RepositorySystemSession session, String first, String second) {
      return first;
    }
  }
}
