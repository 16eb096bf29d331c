package treadle.worker.maven;

import java.nio.file.Path;
import java.util.Properties;
import org.apache.maven.model.Model;
import org.apache.maven.model.building.DefaultModelBuilderFactory;
import org.apache.maven.model.building.DefaultModelBuildingRequest;
import org.apache.maven.model.building.ModelBuilder;
import org.apache.maven.model.building.ModelBuildingException;
import org.apache.maven.model.building.ModelBuildingRequest;
import org.apache.maven.model.building.ModelProblem;
import org.apache.maven.model.building.ModelSource2;
import org.apache.maven.model.resolution.ModelResolver;
import org.apache.maven.model.resolution.UnresolvableModelException;

/** Builds the effective POM as Maven does: with parents, properties, profiles and imported BOMs. */
final class PomReader implements PomResolver {
  private static final ModelBuilder BUILDER = new DefaultModelBuilderFactory().newInstance();

  interface Finder {
    Path find(Coordinates pom) throws Unavailable;
  }

  private final Finder finder;

  PomReader(Finder finder) {
    this.finder = finder;
  }

  Model read(Path file) throws Unavailable {
    // Only what activates profiles. Other properties of this machine must not find their way into a cached result.
    var platform = new Properties();
    for (String name : new String[] {"java.version", "java.home", "os.name", "os.arch", "os.version"}) {
      platform.setProperty(name, System.getProperty(name));
    }
    var request =
        new DefaultModelBuildingRequest()
            .setModelSource(new Published(file, file.toString()))
            .setModelResolver(this)
            .setSystemProperties(platform)
            .setValidationLevel(ModelBuildingRequest.VALIDATION_LEVEL_MINIMAL)
            .setProcessPlugins(false);
    try {
      return BUILDER.build(request).getEffectiveModel();
    } catch (ModelBuildingException broken) {
      ModelProblem first =
          broken.getProblems().stream()
              .filter(problem -> problem.getSeverity() != ModelProblem.Severity.WARNING)
              .findFirst()
              .orElseThrow();
      String line = first.getLineNumber() > 0 ? " (line " + first.getLineNumber() + ")" : "";
      throw Unavailable.failed("its POM cannot be used" + line + ": " + first.getMessage().strip());
    }
  }

  @Override
  public ModelSource2 resolveModel(String group, String name, String version) throws UnresolvableModelException {
    try {
      Path file = finder.find(Coordinates.pom(group, name, version));
      return new Published(file, file.toString());
    } catch (Unavailable failure) {
      throw new UnresolvableModelException(failure.getMessage(), group, name, version);
    }
  }

  /** As in Gradle, only the build decides which repositories are asked. */
  @Override
  public void addRepository(org.apache.maven.model.Repository repository, boolean replace) {}

  @Override
  public ModelResolver newCopy() {
    return this;
  }
}
