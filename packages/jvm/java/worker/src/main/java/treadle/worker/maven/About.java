package treadle.worker.maven;

import java.util.List;
import org.apache.maven.model.Model;

/** What an effective POM tells people about its module. */
record About(String description, List<License> licenses) {

  record License(String name, String url) {}

  static About of(Model model) {
    return new About(
        model.getDescription(),
        model.getLicenses().stream().map(license -> new License(license.getName(), license.getUrl())).toList());
  }
}
