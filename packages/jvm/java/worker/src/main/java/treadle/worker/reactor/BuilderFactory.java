package treadle.worker.reactor;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import org.apache.maven.model.Model;
import org.apache.maven.model.building.DefaultModelBuilderFactory;
import org.apache.maven.model.building.ModelBuildingRequest;
import org.apache.maven.model.building.ModelProblemCollector;
import org.apache.maven.model.interpolation.ModelInterpolator;
import org.apache.maven.model.interpolation.StringVisitorModelInterpolator;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.io.ModelReader;
import org.codehaus.plexus.interpolation.ValueSource;

/** Maven's model builder, but for how it decodes a POM and for the time of the build. */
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

  /** The time of the import must not end up in a script, so its expression is left standing. */
  @Override
  protected ModelInterpolator newModelInterpolator() {
    var interpolator =
        new StringVisitorModelInterpolator() {
          @Override
          protected List<ValueSource> createValueSources(
              Model model, File folder, ModelBuildingRequest request, ModelProblemCollector problems) {
            return super.createValueSources(model, folder, request, problems).stream()
                .filter(source -> !source.getClass().getSimpleName().equals("BuildTimestampValueSource"))
                .toList();
          }
        };
    return interpolator
        .setPathTranslator(newPathTranslator())
        .setUrlNormalizer(newUrlNormalizer())
        .setVersionPropertiesProcessor(newModelVersionPropertiesProcessor());
  }
}
