package treadle.worker.maven;

import java.util.List;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Model;

/** What an effective POM says about dependencies. */
record Pom(String packaging, List<PomDependency> dependencies, List<PomDependency> managed, Coordinates relocation) {

  static Pom of(Model model) {
    var management = model.getDependencyManagement();
    return new Pom(
        model.getPackaging(),
        convert(model.getDependencies()),
        management == null ? List.of() : convert(management.getDependencies()),
        relocationOf(model));
  }

  private static List<PomDependency> convert(List<Dependency> dependencies) {
    return dependencies.stream().map(PomDependency::of).toList();
  }

  /** A part that the POM leaves out stays null, and means "as before". */
  private static Coordinates relocationOf(Model model) {
    var distribution = model.getDistributionManagement();
    var moved = distribution == null ? null : distribution.getRelocation();
    return moved == null ? null : Coordinates.pom(moved.getGroupId(), moved.getArtifactId(), moved.getVersion());
  }
}
