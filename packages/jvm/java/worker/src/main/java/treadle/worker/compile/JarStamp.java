package treadle.worker.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Tells whether a file is still the one that something was learned from. */
final class JarStamp {
  // Two writes within one tick of the file system's clock can leave the same times, and some count in seconds.
  private static final long SETTLED_AFTER_MS = 3000;

  private JarStamp() {}

  /** Empty for a file that changed so lately that it could change again unnoticed. */
  static Optional<String> of(Path file) throws IOException {
    boolean isUnix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    Map<String, Object> status =
        Files.readAttributes(file, isUnix ? "unix:size,lastModifiedTime,ctime,ino" : "size,lastModifiedTime,creationTime");
    long settledBefore = System.currentTimeMillis() - SETTLED_AFTER_MS;
    boolean isFresh =
        status.values().stream().anyMatch(value -> value instanceof FileTime time && time.toMillis() > settledBefore);
    return isFresh ? Optional.empty() : Optional.of(new TreeMap<>(status).toString());
  }
}
