package treadle.worker.reactor;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.maven.model.Model;
import org.apache.maven.model.Parent;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.io.ModelReader;

/** The build's POMs as they are written. One module may be another's parent or BOM, so all must be known first. */
final class OwnPoms {
  final List<String> guessedEncodings = new ArrayList<>();
  private final Map<Path, Model> models = new LinkedHashMap<>();

  OwnPoms(Path root) {
    visit(root);
  }

  static Path fileOfModule(Path pom, String module) {
    Path named = pom.resolveSibling(module.replace('\\', '/')).normalize();
    return Files.isDirectory(named) ? named.resolve("pom.xml") : named;
  }

  /** Null if it is none of them. A version that is an expression is taken to fit. */
  Path find(String group, String name, String version) {
    for (var entry : models.entrySet()) {
      Model model = entry.getValue();
      Parent parent = Objects.requireNonNullElseGet(model.getParent(), Parent::new);
      String ownGroup = model.getGroupId() == null ? parent.getGroupId() : model.getGroupId();
      String ownVersion = model.getVersion() == null ? parent.getVersion() : model.getVersion();
      if (name.equals(model.getArtifactId()) && fits(ownGroup, group) && fits(ownVersion, version)) {
        return entry.getKey();
      }
    }
    return null;
  }

  private static boolean fits(String written, String wanted) {
    return written != null && (written.equals(wanted) || written.contains("${"));
  }

  private void visit(Path file) {
    if (models.containsKey(file)) {
      return;
    }
    try {
      PomText pom = PomText.decode(Files.readAllBytes(file));
      Model model = new DefaultModelReader().read(new StringReader(pom.text()), Map.of(ModelReader.IS_STRICT, false));
      models.put(file, model);
      if (pom.isGuessed()) {
        guessedEncodings.add(file.toString());
      }
      List<String> modules = new ArrayList<>(model.getModules());
      model.getProfiles().forEach(profile -> modules.addAll(profile.getModules()));
      modules.forEach(module -> visit(fileOfModule(file, module)));
    } catch (IOException | InvalidPathException unreadable) {
      // If the build needs this POM, the model builder says what is wrong with it.
    }
  }
}
