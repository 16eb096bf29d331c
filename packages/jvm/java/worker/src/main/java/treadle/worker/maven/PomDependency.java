package treadle.worker.maven;

import java.util.List;
import org.apache.maven.model.Dependency;

/** A dependency of a POM, as plain data. */
public record PomDependency(
    String group,
    String name,
    String version,
    String classifier,
    String type,
    String scope,
    boolean optional,
    List<Exclusion> exclusions) {

  public record Exclusion(String group, String name) {}

  public static PomDependency of(Dependency dependency) {
    return new PomDependency(
        dependency.getGroupId(),
        dependency.getArtifactId(),
        dependency.getVersion(),
        dependency.getClassifier(),
        dependency.getType(),
        dependency.getScope(),
        dependency.isOptional(),
        dependency.getExclusions().stream().map(one -> new Exclusion(one.getGroupId(), one.getArtifactId())).toList());
  }
}
