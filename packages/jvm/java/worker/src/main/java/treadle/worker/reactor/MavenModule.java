package treadle.worker.reactor;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.maven.model.Activation;
import org.apache.maven.model.Build;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Model;
import org.apache.maven.model.ModelBase;
import treadle.worker.maven.Downloads.Source;
import treadle.worker.maven.PomDependency;

/** One effective POM, as plain data. */
record MavenModule(
    String file,
    String group,
    String name,
    String version,
    String packaging,
    Map<String, String> values,
    List<Values.Filter> filters,
    List<Resource> resources,
    List<Resource> testResources,
    List<Declared> dependencies,
    Map<String, String> managedVersions,
    List<Bom> boms,
    Map<String, List<String>> versionProperties,
    List<Source> repositories,
    List<MavenPlugin> plugins,
    List<MavenPlugin> managedPlugins,
    List<Profile> profiles,
    List<Part> otherParts,
    List<MavenGraph.Resolved> resolved,
    String unresolved) {

  record Declared(PomDependency dependency, String systemPath, boolean hasOwnVersion, Place place) {
    static Declared of(Dependency one) {
      return new Declared(PomDependency.of(one), one.getSystemPath(), Place.of(one, "version").file() != null, Place.of(one, ""));
    }
  }

  record Resource(String directory, String targetPath, boolean filtering, List<String> includes, List<String> excludes) {
    static Resource of(org.apache.maven.model.Resource one) {
      return new Resource(one.getDirectory(), one.getTargetPath(), one.isFiltering(), one.getIncludes(), one.getExcludes());
    }
  }

  record Bom(String group, String name, String version, Map<String, String> versions) {}

  record Profile(String id, boolean isActive, boolean dependsOnMachine, Place place) {}

  record Part(String name, Place place) {}

  static MavenModule of(Models.Built built, Models models, MavenGraph graph) {
    Model model = built.model();
    Build build = model.getBuild();
    List<MavenGraph.Resolved> resolved = null;
    String unresolved = null;
    try {
      resolved = model.getPackaging().equals("pom") ? List.of() : graph.resolve(built);
    } catch (IOException failure) {
      unresolved = failure.getMessage();
    }
    return new MavenModule(
        model.getPomFile().getPath(),
        model.getGroupId(),
        model.getArtifactId(),
        model.getVersion(),
        model.getPackaging(),
        Values.of(model, models.userProperties),
        build.getFilters().stream().map(Values.Filter::read).toList(),
        build.getResources().stream().map(Resource::of).toList(),
        build.getTestResources().stream().map(Resource::of).toList(),
        model.getDependencies().stream().map(Declared::of).toList(),
        versionsManagedBy(model, any -> true),
        bomsOf(built, models, graph.sourcesOf(model)),
        versionPropertiesOf(built),
        graph.sourcesOf(model),
        MavenPlugin.allIn(build),
        MavenPlugin.allIn(build.getPluginManagement()),
        profilesOf(built),
        otherPartsOf(model),
        resolved,
        unresolved);
  }

  private static Stream<Dependency> managedBy(ModelBase model) {
    return Stream.ofNullable(model.getDependencyManagement()).flatMap(management -> management.getDependencies().stream());
  }

  private static Map<String, String> versionsManagedBy(Model model, Predicate<Dependency> counts) {
    Map<String, String> versions = new TreeMap<>();
    managedBy(model).filter(counts).forEach(one -> versions.putIfAbsent(one.getGroupId() + ':' + one.getArtifactId(), one.getVersion()));
    return versions;
  }

  /** The POM itself and its parents as they are written, nearest first. */
  private static Stream<Model> lineageOf(Models.Built built) {
    return built.result().getModelIds().stream().map(built.result()::getRawModel);
  }

  private static List<Bom> bomsOf(Models.Built built, Models models, List<Source> sources) {
    List<String[]> ids = new ArrayList<>();
    built.imports().forEach(bom -> ids.add(new String[] {bom.getGroupId(), bom.getArtifactId(), bom.getVersion()}));
    built.result().getModelIds().stream()
        .filter(id -> !id.isEmpty() && built.result().getRawModel(id).getPomFile() == null)
        .limit(1)
        .forEach(id -> ids.add(id.split(":", 3)));
    List<Bom> boms = new ArrayList<>();
    for (String[] id : ids) {
      if (!models.isOwn(id[0], id[1], id[2])) {
        Model bom = models.buildPublished(sources, id[0], id[1], id[2]);
        // A platform passes over the entries that have a narrower scope.
        boms.add(new Bom(id[0], id[1], id[2], versionsManagedBy(bom, one -> one.getScope() == null || one.getScope().equals("compile"))));
      }
    }
    return boms;
  }

  private static Map<String, List<String>> versionPropertiesOf(Models.Built built) {
    Map<String, List<String>> properties = new TreeMap<>();
    lineageOf(built)
        .filter(raw -> raw.getPomFile() != null)
        .flatMap(raw -> Stream.<ModelBase>concat(Stream.of(raw), raw.getProfiles().stream()))
        .flatMap(part -> Stream.concat(part.getDependencies().stream(), managedBy(part)))
        .filter(one -> one.getVersion() != null && one.getVersion().matches("\\$\\{[^}]+}"))
        .forEach(
            one ->
                properties
                    .computeIfAbsent(one.getArtifactId(), name -> new ArrayList<>())
                    .add(one.getVersion().substring(2, one.getVersion().length() - 1)));
    return properties;
  }

  private static List<Profile> profilesOf(Models.Built built) {
    String ownId = built.result().getModelIds().get(0);
    List<String> active = built.result().getActivePomProfiles(ownId).stream().map(profile -> profile.getId()).toList();
    return built.result().getRawModel().getProfiles().stream()
        .map(one -> new Profile(one.getId(), active.contains(one.getId()), dependsOnMachine(one.getActivation()), Place.of(one, "")))
        .toList();
  }

  private static boolean dependsOnMachine(Activation when) {
    return when != null && (when.getJdk() != null || when.getOs() != null || when.getFile() != null);
  }

  private static List<Part> otherPartsOf(Model model) {
    List<Part> parts = new ArrayList<>();
    var distribution = model.getDistributionManagement();
    if (distribution != null && (distribution.getRepository() != null || distribution.getSnapshotRepository() != null)) {
      parts.add(new Part("distributionManagement", Place.of(distribution, "")));
    }
    if (model.getReporting() != null && !model.getReporting().getPlugins().isEmpty()) {
      parts.add(new Part("reporting", Place.of(model.getReporting().getPlugins().get(0), "")));
    }
    for (var extension : model.getBuild().getExtensions()) {
      parts.add(new Part("extension " + extension.getArtifactId(), Place.of(extension, "")));
    }
    return parts;
  }
}
