package treadle.worker.reactor;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Model;
import org.apache.maven.model.building.DefaultModelBuildingRequest;
import org.apache.maven.model.building.ModelBuilder;
import org.apache.maven.model.building.ModelBuildingException;
import org.apache.maven.model.building.ModelBuildingRequest;
import org.apache.maven.model.building.ModelBuildingResult;
import org.apache.maven.model.building.ModelCache;
import org.apache.maven.model.building.ModelProblem;
import org.apache.maven.model.resolution.UnresolvableModelException;
import treadle.worker.maven.Downloads;
import treadle.worker.maven.Downloads.Source;

/** Builds the effective POMs of a build's modules, and of what they depend on. */
final class Models {
  /** @param imports the BOMs, of which the effective POM keeps only the content */
  record Built(Model model, ModelBuildingResult result, List<Dependency> imports) {}

  final Properties userProperties = new Properties();
  private final ModelBuilder builder = new BuilderFactory().newInstance();
  private final Map<String, Model> published = new ConcurrentHashMap<>();
  private final ModelCache cache = new Cache(new ConcurrentHashMap<>());
  private final Properties platform = new Properties();
  private final Path root;
  private final List<String> profiles;
  private final Downloads downloads;
  private final OwnPoms own;

  Models(Path root, Map<String, String> properties, List<String> profiles, Downloads downloads) {
    this.root = root;
    this.profiles = profiles;
    this.downloads = downloads;
    own = new OwnPoms(root);
    userProperties.putAll(properties);
    // Only what activates profiles. The environment may hold secrets, and scripts are committed.
    for (String name : List.of("java.version", "java.specification.version", "java.home", "user.home", "os.name", "os.arch", "os.version")) {
      platform.setProperty(name, System.getProperty(name));
    }
    platform.setProperty("maven.multiModuleProjectDirectory", root.getParent().toString());
  }

  List<String> guessedEncodings() {
    return own.guessedEncodings;
  }

  boolean isOwn(String group, String name, String version) {
    return own.find(group, name, version) != null;
  }

  /** The root, and the modules below it in the order in which they are listed. */
  List<Built> buildReactor() {
    Map<Path, Built> reactor = new LinkedHashMap<>();
    add(root, reactor);
    return List.copyOf(reactor.values());
  }

  private void add(Path file, Map<Path, Built> reactor) {
    Built built = buildOwn(file);
    reactor.put(file, built);
    List<String> modules = built.model().getModules();
    for (int index = 0; index < modules.size(); index++) {
      Path module = OwnPoms.fileOfModule(file, modules.get(index));
      var list = built.model().getLocation("modules");
      Place place = list == null || list.getLocation(index) == null ? Place.of(file.toString(), 0) : Place.of(list.getLocation(index));
      if (!Files.isRegularFile(module)) {
        throw new BrokenPom("The module '" + modules.get(index) + "' has no POM.", place);
      }
      if (reactor.containsKey(module)) {
        throw new BrokenPom("The module '" + modules.get(index) + "' is already part of the build.", place);
      }
      add(module, reactor);
    }
  }

  private Built buildOwn(Path file) {
    ModelBuildingRequest request =
        new DefaultModelBuildingRequest()
            .setPomFile(file.toFile())
            .setModelResolver(new PomFinder(own, downloads, List.of(Source.DEFAULT), true))
            .setSystemProperties(platform)
            .setUserProperties(userProperties)
            .setActiveProfileIds(profiles.stream().filter(id -> !id.startsWith("!")).toList())
            .setInactiveProfileIds(profiles.stream().filter(id -> id.startsWith("!")).map(id -> id.substring(1)).toList())
            .setLocationTracking(true)
            .setProcessPlugins(true)
            .setTwoPhaseBuilding(true);
    try {
      ModelBuildingResult first = builder.build(request);
      var management = first.getEffectiveModel().getDependencyManagement();
      List<Dependency> imports = new ArrayList<>(management == null ? List.of() : management.getDependencies());
      imports.removeIf(dependency -> !"import".equals(dependency.getScope()));
      ModelBuildingResult result = builder.build(request, first);
      return new Built(result.getEffectiveModel(), result, imports);
    } catch (ModelBuildingException broken) {
      throw problemOf(broken, file.toString());
    }
  }

  Model buildPublished(List<Source> sources, String group, String name, String version) {
    String id = group + ':' + name + ':' + version;
    Model known = published.get(id);
    if (known != null) {
      return known;
    }
    var finder = new PomFinder(own, downloads, sources, false);
    try {
      ModelBuildingRequest request =
          new DefaultModelBuildingRequest()
              .setModelSource(finder.resolveModel(group, name, version))
              .setModelResolver(finder)
              .setModelCache(cache)
              .setSystemProperties(platform)
              .setValidationLevel(ModelBuildingRequest.VALIDATION_LEVEL_MINIMAL);
      Model model = builder.build(request).getEffectiveModel();
      published.put(id, model);
      return model;
    } catch (UnresolvableModelException absent) {
      throw new BrokenPom(absent.getMessage(), Place.of(Place.PUBLISHED + id, 0));
    } catch (ModelBuildingException broken) {
      throw problemOf(broken, Place.PUBLISHED + id);
    }
  }

  private static BrokenPom problemOf(ModelBuildingException broken, String source) {
    ModelProblem first =
        broken.getProblems().stream()
            .filter(problem -> problem.getSeverity() != ModelProblem.Severity.WARNING)
            .findFirst()
            .orElseThrow();
    // The parser quotes the text around the mistake, which may be a password.
    String message =
        first.getMessage()
            .replace("Non-parseable POM " + first.getSource() + ": ", "")
            .replaceFirst("(?s)\\s*\\(position: .*|:? (START|END)_(TAG|DOCUMENT) seen .*", "");
    return new BrokenPom(message.strip(), Place.of(first.getSource().isEmpty() ? source : first.getSource(), first.getLineNumber()));
  }

  private record Cache(Map<List<String>, Object> entries) implements ModelCache {
    @Override
    public void put(String group, String name, String version, String tag, Object data) {
      entries.put(List.of(group, name, version, tag), data);
    }

    @Override
    public Object get(String group, String name, String version, String tag) {
      return entries.get(List.of(group, name, version, tag));
    }
  }
}
