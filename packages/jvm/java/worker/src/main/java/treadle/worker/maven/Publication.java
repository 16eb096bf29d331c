package treadle.worker.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.codehaus.plexus.util.FileUtils;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.ArtifactProperties;
import org.eclipse.aether.deployment.DeployRequest;
import org.eclipse.aether.installation.InstallRequest;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.spi.connector.transport.TransporterFactory;
import org.eclipse.aether.spi.connector.transport.TransporterProvider;
import org.eclipse.aether.supplier.RepositorySystemSupplier;

/**
 * Puts the files of one module into a repository, as {@code mvn deploy} and {@code mvn install} do. Maven Resolver adds
 * the checksums, numbers the snapshots and merges {@code maven-metadata.xml}.
 *
 * @param repository null for Maven's local repository
 * @param localRepository null for the one that the settings name
 */
public record Publication(List<Item> files, Repository repository, String localRepository, String settingsFile) {
  record Item(Coordinates coordinates, String path) {}

  public record Result(String destination, Failure failure, List<String> warnings) {}

  record Failure(String reason, String file, Integer status, boolean isDamaged, boolean hadCredentials) {}

  public Result publish(Consumer<String> progress) throws IOException {
    var uploads = new Uploads(progress);
    try {
      String destination = repository == null ? install() : deploy(uploads);
      return new Result(destination, uploads.hasFailed() ? uploads.explain(null) : null, uploads.warnings());
    } catch (RepositoryException | Unavailable failure) {
      return new Result(null, uploads.explain(failure), uploads.warnings());
    }
  }

  private String install() throws RepositoryException, Unavailable {
    Path folder = localRepository == null ? MavenSettings.localRepository(settingsFile) : Path.of(localRepository);
    Resolver.SYSTEM.install(open(folder), new InstallRequest().setArtifacts(artifacts()));
    return folder.toString();
  }

  private String deploy(Uploads uploads) throws IOException, RepositoryException, Unavailable {
    // Here the repository's metadata is merged. It starts empty, so that nothing stale gets in.
    Path scratch = Files.createTempDirectory("treadle-publish-");
    try {
      var session = open(scratch);
      session.getData().set(Uploads.class, uploads);
      session.setChecksumPolicy(RepositoryPolicy.CHECKSUM_POLICY_IGNORE);
      session.setConfigProperty("aether.checksums.algorithms", "SHA-1,MD5,SHA-256,SHA-512");
      session.setConfigProperty("aether.connector.basic.parallelPut", false);
      var target = new RemoteRepository.Builder(repository.id(), "default", address()).build();
      if (!repository.isLocal()) {
        MavenSettings.apply(settingsFile, target, false, session);
        target = Resolver.SYSTEM.newDeploymentRepository(session, target);
      }
      Resolver.SYSTEM.deploy(session, new DeployRequest().setArtifacts(artifacts()).setRepository(target));
      return repository.isLocal() ? repository.directory() : repository.url();
    } finally {
      FileUtils.deleteDirectory(scratch.toFile());
    }
  }

  /** Resolver decodes a folder's URL byte by byte, which spoils all but ASCII, so the path goes in as it is. */
  private String address() {
    if (!repository.isLocal()) {
      return repository.url();
    }
    String path = repository.directory().replace(File.separatorChar, '/').replace("%", "%25");
    return (path.startsWith("/") ? "file://" : "file:///") + path;
  }

  private List<Artifact> artifacts() {
    // Maven keeps <latest> current only for this type. Gradle does for all, and what it wrote must not go stale.
    var type = Map.of(ArtifactProperties.TYPE, "maven-plugin");
    return files.stream().map(item -> item.coordinates().toArtifact().setFile(new File(item.path())).setProperties(type)).toList();
  }

  private static DefaultRepositorySystemSession open(Path localRepository) {
    var session = Transport.newSession();
    var local = new LocalRepository(localRepository.toFile());
    return session.setLocalRepositoryManager(Resolver.SYSTEM.newLocalRepositoryManager(session, local));
  }

  private static final class Resolver extends RepositorySystemSupplier {
    static final RepositorySystem SYSTEM = new Resolver().get();

    @Override
    protected TransporterProvider getTransporterProvider(Map<String, TransporterFactory> factories) {
      TransporterProvider plain = Logins.correct(super.getTransporterProvider(factories));
      return (session, repository) ->
          ((Uploads) session.getData().get(Uploads.class)).watch(plain.newTransporter(session, repository), repository);
    }
  }
}
