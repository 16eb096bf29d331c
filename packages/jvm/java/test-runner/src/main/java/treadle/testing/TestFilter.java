package treadle.testing;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The patterns of {@code --tests}, with Gradle's meaning. */
final class TestFilter {
  private final List<Pattern> patterns;

  TestFilter(List<String> patterns) {
    this.patterns = patterns.stream().map(TestFilter::compile).collect(Collectors.toList());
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
