package treadle.worker.reactor;

import java.util.Arrays;
import java.util.List;
import org.apache.maven.model.InputLocation;
import org.apache.maven.model.PluginContainer;
import org.apache.maven.model.PluginExecution;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** A plugin of an effective POM, as plain data. */
record MavenPlugin(
    String group,
    String name,
    String version,
    boolean hasDependencies,
    boolean isExtension,
    Element configuration,
    List<Execution> executions,
    Place place) {

  record Execution(String id, String phase, List<String> goals, Element configuration, Place place) {
    static Execution of(PluginExecution execution) {
      return new Execution(
          execution.getId(),
          execution.getPhase(),
          execution.getGoals(),
          Element.of(execution.getConfiguration()),
          Place.of(execution, ""));
    }
  }

  record Element(String name, String value, List<Element> children, Place place) {
    static Element of(Object configuration) {
      if (!(configuration instanceof Xpp3Dom dom)) {
        return null;
      }
      var children = Arrays.stream(dom.getChildren()).map(Element::of).toList();
      return new Element(dom.getName(), dom.getValue(), children, Place.of((InputLocation) dom.getInputLocation()));
    }
  }

  static List<MavenPlugin> allIn(PluginContainer container) {
    if (container == null) {
      return List.of();
    }
    return container.getPlugins().stream()
        .map(
            plugin ->
                new MavenPlugin(
                    plugin.getGroupId(),
                    plugin.getArtifactId(),
                    plugin.getVersion(),
                    !plugin.getDependencies().isEmpty(),
                    plugin.isExtensions(),
                    Element.of(plugin.getConfiguration()),
                    plugin.getExecutions().stream().map(Execution::of).toList(),
                    Place.of(plugin, "artifactId")))
        .toList();
  }
}
