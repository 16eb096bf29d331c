package treadle.api;

import java.nio.file.Path;
import java.util.Objects;

/** Something that a tool found. The first line of its text is the headline, and further lines are details. */
public final class Problem {
  private final String severity;
  private final String text;
  private String file;
  private Integer line;
  private Integer column;
  private String hint;

  private Problem(String severity, String text) {
    this.severity = severity;
    this.text = Objects.requireNonNull(text, "A problem needs a text.");
  }

  /** A problem that fails the task. */
  public static Problem error(String text) {
    return new Problem("error", text);
  }

  /** A problem that is only shown. */
  public static Problem warning(String text) {
    return new Problem("warning", text);
  }

  /** Says where it is. Lines and columns count from 1, and a smaller number stands for an unknown one. */
  public Problem at(Path file, int line, int column) {
    this.file = file.toAbsolutePath().normalize().toString();
    this.line = line > 0 ? line : null;
    this.column = line > 0 && column > 0 ? column : null;
    return this;
  }

  /** Says what the user can try. */
  public Problem hint(String hint) {
    this.hint = hint;
    return this;
  }
}
