package treadle.worker.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/** Gets files from the repositories that a Maven build's own POMs name, into the folders that builds use. */
public record Downloads(String folder, String settingsFile, boolean offline, Consumer<Download> progress) {
  private static final String DEFAULT_URL = MavenSettings.defaultRepositoryUrl();

  /** A repository of a POM. The default one has no {@code url}. */
  public record Source(String id, String url, boolean hasReleases, boolean hasSnapshots) {
    public static final Source DEFAULT = new Source("central", null, true, false);

    public static Source of(org.apache.maven.model.Repository repository) {
      String url = repository.getUrl().replaceFirst("/*$", "");
      return new Source(
          repository.getId(),
          url.equals(DEFAULT_URL) ? null : url + "/",
          repository.getReleases() == null || repository.getReleases().isEnabled(),
          repository.getSnapshots() == null || repository.getSnapshots().isEnabled());
    }

    /** A build can use no other, and an address with a password must not reach a message. */
    boolean isUsable() {
      return url == null || (url.matches("(?s)(file:|https?://[^/@]+/).*") && !url.contains("${"));
    }
  }

  public Path fetch(List<Source> sources, Coordinates coordinates) throws IOException {
    boolean isSnapshot = coordinates.version().endsWith("-SNAPSHOT");
    List<String> answers = new ArrayList<>();
    for (Source source : sources) {
      if (!source.isUsable() || !(isSnapshot ? source.hasSnapshots() : source.hasReleases())) {
        continue;
      }
      Repository repository = repositoryOf(source);
      try {
        return new Transport(settingsFile, offline, progress).fetch(repository, coordinates);
      } catch (Unavailable failure) {
        answers.add(repository.label() + ": " + failure.getMessage());
        if (!failure.isAbsent) {
          break;
        }
      }
    }
    String why = answers.isEmpty() ? "no repository of the POM has such versions" : String.join("; ", answers);
    throw new IOException("Could not get " + coordinates + " (" + why + ")");
  }

  public List<String> versionsOf(List<Source> sources, String group, String name) throws IOException {
    List<String> versions = new ArrayList<>();
    for (Source source : sources.stream().filter(one -> one.isUsable() && one.hasReleases()).toList()) {
      try {
        var transport = new Transport(settingsFile, offline, progress);
        Path index = transport.fetchIndex(repositoryOf(source), Coordinates.pom(group, name, null));
        versions.addAll(Index.read(index).getVersions());
      } catch (Unavailable failure) {
        if (!failure.isAbsent) {
          throw new IOException("Could not get the versions of " + group + ':' + name + " (" + failure.getMessage() + ")");
        }
      }
    }
    return versions;
  }

  private Repository repositoryOf(Source source) {
    String url = source.url();
    if (url != null && url.startsWith("file:")) {
      return new Repository(source.id(), url, pathOf(url));
    }
    return new Repository(source.id(), url, Path.of(folder, url == null ? "central" : hashOf(url)).toString());
  }

  /** POMs write {@code file://${basedir}/repo}, which is no valid URL if the path has a space or a drive. */
  private static String pathOf(String url) {
    try {
      return Path.of(URI.create(url)).toString();
    } catch (IllegalArgumentException notEncoded) {
      return url.replaceFirst("^file:(//)?", "").replaceFirst("^/(?=[A-Za-z]:)", "");
    }
  }

  private static String hashOf(String url) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(url.getBytes(UTF_8)), 0, 8);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
