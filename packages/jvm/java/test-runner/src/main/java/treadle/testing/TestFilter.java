package treadle.testing;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Which tests to run: the patterns of {@code --tests}, with Gradle's meaning, and tags. */
final class TestFilter {
  final List<String> includedTags;
  final List<String> excludedTags;
  private final List<Pattern> patterns;

  TestFilter(Options options) {
    includedTags = options.all("includeTag");
    excludedTags = options.all("excludeTag");
    patterns = options.all("filter").stream().map(TestFilter::compile).collect(Collectors.toList());
  }

  boolean acceptsTags(Collection<String> tags) {
    return (includedTags.isEmpty() || !Collections.disjoint(tags, includedTags)) && Collections.disjoint(tags, excludedTags);
  }

  boolean accepts(String className, String method) {
    // A parameterised JUnit 4 test has its parameters after its name.
    String name = className + '.' + method.replaceFirst("(?s)[\\[(].*", "");
    return patterns.isEmpty() || patterns.stream().anyMatch(pattern -> pattern.matcher(name).matches());
  }

  private static Pattern compile(String text) {
    String anyPackage = !text.isEmpty() && Character.isUpperCase(text.charAt(0)) ? "(.*\\.)?" : "";
    String body = Arrays.stream(text.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    return Pattern.compile(anyPackage + body + "([.$].*)?");
  }
}
