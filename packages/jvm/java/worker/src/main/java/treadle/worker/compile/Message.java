package treadle.worker.compile;

import java.io.IOException;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;

/** One diagnostic of javac. {@code rendered} is the text that the javac command would print. */
public record Message(String severity, String code, String text, String rendered, String file, Long line, Long column) {

  static Message error(String text) {
    return new Message("error", null, text, "error: " + text, null, null, null);
  }

  static Message of(Diagnostic<? extends JavaFileObject> diagnostic) {
    String severity =
        switch (diagnostic.getKind()) {
          case ERROR -> "error";
          case WARNING, MANDATORY_WARNING -> "warning";
          default -> "note";
        };
    JavaFileObject source = diagnostic.getSource();
    boolean isInFile = source != null && "file".equals(source.toUri().getScheme());
    boolean hasLine = isInFile && diagnostic.getLineNumber() > 0;
    return new Message(
        severity,
        diagnostic.getCode(),
        diagnostic.getMessage(Locale.ROOT),
        diagnostic.toString(),
        isInFile ? source.getName() : null,
        hasLine ? diagnostic.getLineNumber() : null,
        hasLine ? columnOf(source, diagnostic.getPosition()) : null);
  }

  boolean isError() {
    return severity.equals("error");
  }

  /** javac's own column counts a tab as up to eight, which no editor does. */
  private static Long columnOf(JavaFileObject source, long position) {
    try {
      CharSequence text = source.getCharContent(true);
      int start = (int) Math.min(position, text.length());
      while (start > 0 && text.charAt(start - 1) != '\n' && text.charAt(start - 1) != '\r') {
        start--;
      }
      return position - start + 1;
    } catch (IOException unreadable) {
      return null;
    }
  }
}
