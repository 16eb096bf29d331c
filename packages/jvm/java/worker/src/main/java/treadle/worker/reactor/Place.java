package treadle.worker.reactor;

import org.apache.maven.model.InputLocation;
import org.apache.maven.model.InputLocationTracker;

/** A line of one of the build's own POMs, or else the coordinates of a published one. */
record Place(String file, Integer line, String published) {
  /** What the location of a POM from a repository starts with, in place of a path. */
  static final String PUBLISHED = "published:";

  static Place of(String source, int line) {
    if (source == null || source.startsWith("jar:")) {
      return new Place(null, null, "Maven's defaults");
    }
    return source.startsWith(PUBLISHED)
        ? new Place(null, null, source.substring(PUBLISHED.length()))
        : new Place(source, line > 0 ? line : null, null);
  }

  static Place of(InputLocation location) {
    return location == null || location.getSource() == null
        ? of(null, 0)
        : of(location.getSource().getLocation(), location.getLineNumber());
  }

  static Place of(InputLocationTracker element, String field) {
    return of(element.getLocation(field));
  }
}
