package treadle.worker.maven;

import java.nio.file.FileSystemException;

/** A file cannot be had from a repository. */
final class Unavailable extends Exception {
  private static final long serialVersionUID = 1L;

  /** Whether the repository simply does not have it. Only then is the next one asked. */
  final boolean isAbsent;

  private Unavailable(String answer, boolean isAbsent) {
    super(answer);
    this.isAbsent = isAbsent;
  }

  static Unavailable absent(String answer) {
    return new Unavailable(answer, true);
  }

  static Unavailable failed(String answer) {
    return new Unavailable(answer, false);
  }

  static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }

  static String reasonFor(Throwable failure) {
    Throwable cause = rootOf(failure);
    // The message of a file system's failure may be no more than a path.
    boolean explainsItself =
        cause.getMessage() != null && cause.getMessage().contains(" ") && !(cause instanceof FileSystemException);
    return explainsItself ? cause.getMessage() : cause.toString();
  }
}
