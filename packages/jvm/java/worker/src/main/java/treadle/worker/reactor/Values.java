package treadle.worker.reactor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.maven.model.Model;
import org.codehaus.plexus.interpolation.ObjectBasedValueSource;

/** What the expressions in a module's settings and filtered resources stand for. */
final class Values {
  private static final String EXPRESSIONS =
      """
      groupId artifactId version packaging name description url inceptionYear organization.name organization.url
      parent.groupId parent.artifactId parent.version scm.url scm.connection scm.developerConnection scm.tag
      issueManagement.url issueManagement.system ciManagement.url build.finalName build.directory build.outputDirectory
      build.testOutputDirectory build.sourceDirectory build.testSourceDirectory
      """;

  /** A file of {@code <filters>}. One that cannot be read has no values. */
  record Filter(String file, Map<String, String> values) {
    static Filter read(String file) {
      var properties = new Properties();
      try (var reader = Files.newBufferedReader(Path.of(file), ISO_8859_1)) {
        properties.load(reader);
        return new Filter(file, asMap(properties));
      } catch (IOException | IllegalArgumentException unreadable) {
        return new Filter(file, null);
      }
    }
  }

  private Values() {}

  static Map<String, String> of(Model model, Properties userProperties) {
    Map<String, String> values = asMap(model.getProperties());
    values.putAll(asMap(userProperties));
    var source = new ObjectBasedValueSource(model);
    for (String expression : EXPRESSIONS.strip().split("\\s+")) {
      if (source.getValue(expression) instanceof String value) {
        values.put("project." + expression, value);
      }
    }
    values.putIfAbsent("project.name", model.getArtifactId());
    values.put("project.basedir", model.getProjectDirectory().getPath());
    values.put("basedir", model.getProjectDirectory().getPath());
    return values;
  }

  private static Map<String, String> asMap(Properties properties) {
    Map<String, String> map = new TreeMap<>();
    properties.stringPropertyNames().forEach(name -> map.put(name, properties.getProperty(name)));
    return map;
  }
}
