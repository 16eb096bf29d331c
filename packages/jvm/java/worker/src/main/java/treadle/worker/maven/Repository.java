package treadle.worker.maven;

/**
 * A repository as the build names it.
 *
 * @param id what {@code settings.xml} calls it, for mirrors and credentials
 * @param url null for Maven's default repository
 * @param directory where its files are on this machine: the downloads, or the repository itself
 */
public record Repository(String id, String url, String directory) {

  boolean isLocal() {
    return url != null && url.startsWith("file:");
  }

  String label() {
    return url == null ? id : url;
  }
}
