package treadle.worker.reactor;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.maven.model.Model;
import org.apache.maven.model.building.DefaultModelBuilderFactory;
import org.apache.maven.model.building.DefaultModelBuildingRequest;
import org.apache.maven.model.building.ModelBuildingRequest;
import org.apache.maven.model.building.ModelProblemCollector;
import org.apache.maven.model.interpolation.ModelInterpolator;
import org.apache.maven.model.interpolation.StringVisitorModelInterpolator;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.io.ModelReader;
import org.codehaus.plexus.interpolation.ValueSource;

/** Maven's model builder, but for how it decodes a POM and for what it takes from the machine. */
final class BuilderFactory extends DefaultModelBuilderFactory {
  /** Maven's parser reads no DTD, so it fetches no external entity. */
  @Override
  protected ModelReader newModelReader() {
    return new DefaultModelReader() {
      @Override
      public Model read(InputStream input, Map<String, ?> options) throws IOException {
        try (input) {
          return read(new StringReader(PomText.decode(input.readAllBytes()).text()), options);
        }
      }
    };
  }

  /** The time and the machine of the import must not end up in a script, so their expressions are left standing. */
  @Override
  protected ModelInterpolator newModelInterpolator() {
    var interpolator =
        new StringVisitorModelInterpolator() {
          @Override
          protected List<ValueSource> createValueSources(
              Model model, File folder, ModelBuildingRequest request, ModelProblemCollector problems) {
            var shown = folder == null ? request : withoutMachine(request, folder);
            return super.createValueSources(model, folder, shown, problems).stream()
                .filter(source -> !source.getClass().getSimpleName().equals("BuildTimestampValueSource"))
                .toList();
          }
        };
    return interpolator
        .setPathTranslator(newPathTranslator())
        .setUrlNormalizer(newUrlNormalizer())
        .setVersionPropertiesProcessor(newModelVersionPropertiesProcessor());
  }

  private static ModelBuildingRequest withoutMachine(ModelBuildingRequest request, File folder) {
    var properties = new Properties();
    for (String name : List.of("maven.multiModuleProjectDirectory", "java.specification.version")) {
      properties.setProperty(name, request.getSystemProperties().getProperty(name));
    }
    // Maven refuses a <systemPath> that is not absolute.
    for (String name : List.of("java.home", "user.home")) {
      properties.setProperty(name, folder.toPath().getRoot() + "${the machine's " + name + "}");
    }
    return new DefaultModelBuildingRequest(request).setSystemProperties(properties);
  }
}
