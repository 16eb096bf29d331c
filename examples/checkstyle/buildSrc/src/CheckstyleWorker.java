import com.puppycrawl.tools.checkstyle.AbstractAutomaticBean.OutputStreamOptions;
import com.puppycrawl.tools.checkstyle.Checker;
import com.puppycrawl.tools.checkstyle.ConfigurationLoader;
import com.puppycrawl.tools.checkstyle.DefaultLogger;
import com.puppycrawl.tools.checkstyle.api.AuditEvent;
import com.puppycrawl.tools.checkstyle.api.CheckstyleException;
import com.puppycrawl.tools.checkstyle.api.SeverityLevel;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import treadle.api.JvmWorker;
import treadle.api.Problem;
import treadle.api.Request;

/** Runs Checkstyle, reports what it finds, and writes the same to a file. */
public final class CheckstyleWorker implements JvmWorker {
  record Input(List<File> sources, Path config, Path report, Path projectDirectory) {}

  @Override
  public Object run(Request request) throws IOException {
    Input input = request.input(Input.class);
    List<String> lines = new ArrayList<>();
    try {
      for (AuditEvent finding : check(input)) {
        Path file = Path.of(finding.getFileName());
        String text = finding.getMessage() + " [" + ruleOf(finding) + "]";
        boolean isError = finding.getSeverityLevel() == SeverityLevel.ERROR;
        Problem problem = isError ? Problem.error(text) : Problem.warning(text);
        request.report(problem.at(file, finding.getLine(), finding.getColumn()));

        // The path is relative, since the build cache gives the report to other checkouts.
        String path = input.projectDirectory().relativize(file).toString().replace(File.separatorChar, '/');
        lines.add("[%s] %s:%d: %s\n".formatted(isError ? "ERROR" : "WARN", path, finding.getLine(), text));
      }
    } catch (CheckstyleException failure) {
      String text = "Checkstyle could not check the sources.\n" + failure.getMessage();
      request.report(Problem.error(text).at(input.config(), 0, 0));
    }
    Files.writeString(input.report(), String.join("", lines));
    return null;
  }

  private static List<AuditEvent> check(Input input) throws CheckstyleException {
    Map<String, String> properties = Map.of("config_loc", input.config().getParent().toString());
    List<AuditEvent> findings = new ArrayList<>();
    Checker checker = new Checker();
    try {
      checker.setModuleClassLoader(Checker.class.getClassLoader());
      checker.configure(ConfigurationLoader.loadConfiguration(input.config().toString(), properties::get));
      checker.addListener(
          new DefaultLogger(OutputStream.nullOutputStream(), OutputStreamOptions.NONE) {
            @Override
            public void addError(AuditEvent finding) {
              if (finding.getSeverityLevel() != SeverityLevel.IGNORE) {
                findings.add(finding);
              }
            }
          });
      checker.process(input.sources());
      return findings;
    } finally {
      checker.destroy();
    }
  }

  /** `UnusedImports` for the class `UnusedImportsCheck`. */
  private static String ruleOf(AuditEvent finding) {
    return finding.getSourceName().replaceAll(".*\\.|Check$", "");
  }
}
