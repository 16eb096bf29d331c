package treadle.worker.reactor;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.maven.model.Model;
import org.apache.maven.repository.internal.ArtifactDescriptorReaderDelegate;
import org.apache.maven.repository.internal.MavenRepositorySystemUtils;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.collection.DependencyCollectionException;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.DependencyNode;
import org.eclipse.aether.internal.impl.DefaultChecksumPolicyProvider;
import org.eclipse.aether.internal.impl.DefaultRemoteRepositoryManager;
import org.eclipse.aether.internal.impl.DefaultUpdatePolicyAnalyzer;
import org.eclipse.aether.internal.impl.collect.bf.BfDependencyCollector;
import org.eclipse.aether.resolution.ArtifactDescriptorException;
import org.eclipse.aether.resolution.ArtifactDescriptorRequest;
import org.eclipse.aether.resolution.ArtifactDescriptorResult;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRangeResolutionException;
import org.eclipse.aether.resolution.VersionRangeResult;
import org.eclipse.aether.util.version.GenericVersionScheme;
import org.eclipse.aether.version.InvalidVersionSpecificationException;
import org.eclipse.aether.version.Version;
import org.eclipse.aether.version.VersionConstraint;
import treadle.worker.maven.Coordinates;
import treadle.worker.maven.Downloads;
import treadle.worker.maven.Downloads.Source;
import treadle.worker.maven.PomDependency;

/** Has Maven Resolver choose a module's dependencies, by Maven's rules: the nearest version wins. */
final class MavenGraph {
  record Resolved(PomDependency dependency, boolean hasProcessors) {
    static Resolved of(Dependency chosen, boolean hasProcessors) {
      Artifact file = chosen.getArtifact();
      return new Resolved(
          new PomDependency(
              file.getGroupId(),
              file.getArtifactId(),
              file.getVersion(),
              file.getClassifier(),
              file.getExtension(),
              chosen.getScope(),
              chosen.isOptional(),
              List.of()),
          hasProcessors);
    }
  }

  private static final String PROCESSORS = "META-INF/services/javax.annotation.processing.Processor";
  private static final int MOST_RELOCATIONS = 10;

  private final Executor threads = Executors.newFixedThreadPool(8);
  private final Map<String, Model> modules = new HashMap<>();
  private final Map<Coordinates, CompletableFuture<Boolean>> processors = new ConcurrentHashMap<>();
  private final Models models;
  private final Downloads downloads;

  MavenGraph(Models models, List<Models.Built> reactor, Downloads downloads) {
    this.models = models;
    this.downloads = downloads;
    for (Models.Built built : reactor) {
      modules.put(idOf(artifactOf(built.model())), built.model());
    }
  }

  /** A module's repositories, and then those of the modules that it needs: their dependencies become its own. */
  List<Source> sourcesOf(Model model) {
    List<Model> reached = new ArrayList<>(List.of(model));
    for (int index = 0; index < reached.size(); index++) {
      for (var dependency : reached.get(index).getDependencies()) {
        Model other = modules.get(dependency.getGroupId() + ':' + dependency.getArtifactId() + ':' + dependency.getVersion());
        if (other != null && !reached.contains(other)) {
          reached.add(other);
        }
      }
    }
    Map<String, Source> byId = new LinkedHashMap<>();
    reached.forEach(one -> one.getRepositories().forEach(named -> byId.putIfAbsent(named.getId(), Source.of(named))));
    return List.copyOf(byId.values());
  }

  /** Nearest first. */
  List<Resolved> resolve(Models.Built built) throws IOException {
    List<Source> sources = sourcesOf(built.model());
    var session = MavenRepositorySystemUtils.newSession().setIgnoreArtifactDescriptorRepositories(true);
    var collector =
        new BfDependencyCollector(
            new DefaultRemoteRepositoryManager(new DefaultUpdatePolicyAnalyzer(), new DefaultChecksumPolicyProvider()),
            (ignored, request) -> describe(session, request, sources),
            (ignored, request) -> versionsIn(request, sources));
    try {
      Artifact self = artifactOf(built.model());
      var own = describe(session, new ArtifactDescriptorRequest(self, null, null), sources);
      var request = new CollectRequest(own.getDependencies(), own.getManagedDependencies(), null).setRootArtifact(self);
      var queue = new ArrayDeque<DependencyNode>(collector.collectDependencies(session, request).getRoot().getChildren());
      List<CompletableFuture<Resolved>> all = new ArrayList<>();
      while (!queue.isEmpty()) {
        Dependency dependency = queue.peek().getDependency();
        queue.addAll(queue.remove().getChildren());
        all.add(hasProcessors(dependency, sources).thenApply(has -> Resolved.of(dependency, has)));
      }
      return all.stream().map(CompletableFuture::join).toList();
    } catch (DependencyCollectionException | ArtifactDescriptorException | CompletionException failure) {
      Throwable cause = failure;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IOException(cause.getMessage(), failure);
    }
  }

  private ArtifactDescriptorResult describe(
      RepositorySystemSession session, ArtifactDescriptorRequest request, List<Source> sources)
      throws ArtifactDescriptorException {
    var result = new ArtifactDescriptorResult(request);
    Artifact artifact = request.getArtifact();
    try {
      Model model = modelOf(artifact, sources);
      for (int moves = 0; moves < MOST_RELOCATIONS; moves++) {
        var distribution = model.getDistributionManagement();
        var moved = distribution == null || modules.containsValue(model) ? null : distribution.getRelocation();
        if (moved == null) {
          break;
        }
        result.addRelocation(artifact);
        artifact =
            new DefaultArtifact(
                Objects.requireNonNullElse(moved.getGroupId(), artifact.getGroupId()),
                Objects.requireNonNullElse(moved.getArtifactId(), artifact.getArtifactId()),
                artifact.getClassifier(),
                artifact.getExtension(),
                Objects.requireNonNullElse(moved.getVersion(), artifact.getVersion()));
        model = modelOf(artifact, sources);
      }
      new ArtifactDescriptorReaderDelegate().populateResult(session, result.setArtifact(artifact), model);
      return result;
    } catch (BrokenPom broken) {
      throw new ArtifactDescriptorException(result.addException(broken));
    }
  }

  private Model modelOf(Artifact artifact, List<Source> sources) {
    Model own = modules.get(idOf(artifact));
    return own != null ? own : models.buildPublished(sources, artifact.getGroupId(), artifact.getArtifactId(), artifact.getVersion());
  }

  private VersionRangeResult versionsIn(VersionRangeRequest request, List<Source> sources)
      throws VersionRangeResolutionException {
    var result = new VersionRangeResult(request);
    Artifact artifact = request.getArtifact();
    try {
      var scheme = new GenericVersionScheme();
      VersionConstraint constraint = scheme.parseVersionConstraint(artifact.getVersion());
      result.setVersionConstraint(constraint);
      if (constraint.getRange() == null) {
        return result.addVersion(constraint.getVersion());
      }
      var lowest = constraint.getRange().getLowerBound();
      if (lowest != null && lowest.equals(constraint.getRange().getUpperBound())) {
        return result.addVersion(lowest.getVersion());
      }
      List<Version> versions = new ArrayList<>();
      for (String version : downloads.versionsOf(sources, artifact.getGroupId(), artifact.getArtifactId())) {
        versions.add(scheme.parseVersion(version));
      }
      // Resolver reorders the list.
      return result.setVersions(new ArrayList<>(versions.stream().filter(constraint::containsVersion).sorted().toList()));
    } catch (InvalidVersionSpecificationException | IOException failure) {
      throw new VersionRangeResolutionException(result.addException(failure));
    }
  }

  /** Maven runs the processors that it finds on the class path. The first build needs these jars anyway. */
  private CompletableFuture<Boolean> hasProcessors(Dependency dependency, List<Source> sources) {
    Artifact jar = dependency.getArtifact();
    boolean isPublishedJar = jar.getExtension().equals("jar") && !modules.containsKey(idOf(jar));
    if (!isPublishedJar || !Set.of("compile", "provided", "test").contains(dependency.getScope())) {
      return CompletableFuture.completedFuture(false);
    }
    var file = new Coordinates(jar.getGroupId(), jar.getArtifactId(), jar.getVersion(), jar.getClassifier(), "jar");
    return processors.computeIfAbsent(file, key -> CompletableFuture.supplyAsync(() -> offersProcessors(key, sources), threads));
  }

  private boolean offersProcessors(Coordinates jar, List<Source> sources) {
    try (var zip = new ZipFile(downloads.fetch(sources, jar).toFile())) {
      return zip.getEntry(PROCESSORS) != null;
    } catch (ZipException notAJar) {
      return false;
    } catch (IOException failure) {
      throw new CompletionException(failure);
    }
  }

  private static Artifact artifactOf(Model model) {
    return new DefaultArtifact(model.getGroupId(), model.getArtifactId(), "pom", model.getVersion());
  }

  private static String idOf(Artifact artifact) {
    return artifact.getGroupId() + ':' + artifact.getArtifactId() + ':' + artifact.getVersion();
  }
}
