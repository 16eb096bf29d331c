package treadle.worker.maven;

/**
 * A repository as the build names it.
 *
 * @param id what {@code settings.xml} calls it, for mirrors and credentials
 * @param url null for Maven's default repository, and starting with {@code maven-local:} for its local one
 * @param directory where its files are on this machine: the downloads, or the repository itself. It is empty if the
 *     settings are to say.
 */
public record Repository(String id, String url, String directory) {

  boolean isLocal() {
    return url != null && url.startsWith("file:") || isMavenLocal();
  }

  boolean isMavenLocal() {
    return url != null && url.startsWith("maven-local:");
  }

  String label() {
    return url == null || isMavenLocal() ? id : url;
  }
}
