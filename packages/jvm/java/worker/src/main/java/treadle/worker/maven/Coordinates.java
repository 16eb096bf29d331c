package treadle.worker.maven;

import java.util.Objects;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;

/** Names one file in a repository. */
public record Coordinates(String group, String name, String version, String classifier, String extension) {

  static Coordinates pom(String group, String name, String version) {
    return new Coordinates(group, name, version, null, "pom");
  }

  Coordinates withExtension(String other) {
    return new Coordinates(group, name, version, null, other);
  }

  Artifact toArtifact() {
    return new DefaultArtifact(group, name, Objects.requireNonNullElse(classifier, ""), extension, version);
  }

  String modulePath() {
    return group.replace('.', '/') + '/' + name;
  }

  String path(String fileVersion) {
    String suffix = classifier == null || classifier.isEmpty() ? "" : "-" + classifier;
    return modulePath() + '/' + version + '/' + name + '-' + fileVersion + suffix + '.' + extension;
  }

  /** Coordinates come from other people's POMs, and become paths on this machine. */
  boolean isSafe() {
    for (String step : path(version).split("/", -1)) {
      if (step.isEmpty() || step.equals(".") || step.equals("..") || step.matches("(?s).*[\\\\:\\p{Cntrl}].*")) {
        return false;
      }
    }
    return !(name + version + classifier + extension).contains("/");
  }

  @Override
  public String toString() {
    return group + ':' + name + ':' + version;
  }
}
