package treadle.worker.maven;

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
}
