package treadle.worker.maven;

import java.util.List;
import org.apache.maven.model.Model;

/** What an effective POM says about dependencies. */
record Pom(String packaging, List<Dependency> dependencies, List<Dependency> managed, Coordinates relocation) {

  record Exclusion(String group, String name) {}

  record Dependency(
      String group,
      String name,
      String version,
      String classifier,
      String type,
      String scope,
      boolean optional,
      List<Exclusion> exclusions) {}

  static Pom of(Model model) {
    var management = model.getDependencyManagement();
    return new Pom(
        model.getPackaging(),
        convert(model.getDependencies()),
        management == null ? List.of() : convert(management.getDependencies()),
        relocationOf(model));
  }

  private static List<Dependency> convert(List<org.apache.maven.model.Dependency> dependencies) {
    return dependencies.stream()
        .map(
            dependency ->
                new Dependency(
                    dependency.getGroupId(),
                    dependency.getArtifactId(),
                    dependency.getVersion(),
                    dependency.getClassifier(),
                    dependency.getType(),
                    dependency.getScope(),
                    dependency.isOptional(),
                    dependency.getExclusions().stream()
                        .map(exclusion -> new Exclusion(exclusion.getGroupId(), exclusion.getArtifactId()))
                        .toList()))
        .toList();
  }

  /** A part that the POM leaves out stays null, and means "as before". */
  private static Coordinates relocationOf(Model model) {
    var distribution = model.getDistributionManagement();
    var moved = distribution == null ? null : distribution.getRelocation();
    return moved == null ? null : Coordinates.pom(moved.getGroupId(), moved.getArtifactId(), moved.getVersion());
  }
}
