package treadle.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunnerTest {
  private static final String SAMPLES = Samples.class.getName() + "$";

  @TempDir Path folder;

  private Path options(String... lines) throws IOException {
    return Files.write(folder.resolve("options"), List.of(lines));
  }

  /** Runs both frameworks in this JVM, as the main class does. */
  private List<String> run(List<Class<?>> classes, String... options) throws IOException {
    var events = new Events(eventsFile(), Optional.empty());
    var filter = new TestFilter(new Options(options(options)));
    PlatformTests.run(classes, filter, events);
    JUnit4Tests.run(classes, filter, events);
    return outcomes();
  }

  /** Runs the main class in a JVM of its own. */
  private List<String> fork(String classPath, String... options) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", classPath, TestMain.class.getName(), options(options).toString(), eventsFile().toString())
            .redirectErrorStream(true)
            .start();
    try {
      assertTrue(process.waitFor(3, TimeUnit.MINUTES), "The JVM did not end.");
      assertEquals(0, process.exitValue(), new String(process.getInputStream().readAllBytes(), UTF_8));
    } finally {
      process.destroyForcibly();
    }
    return outcomes();
  }

  private Path eventsFile() {
    return folder.resolve("events");
  }

  private List<JsonObject> events(String kind) throws IOException {
    return Files.readAllLines(eventsFile(), US_ASCII).stream()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .filter(event -> event.get("event").getAsString().equals(kind))
        .toList();
  }

  private List<String> members(String kind, String... names) throws IOException {
    return events(kind).stream()
        .map(event -> Stream.of(names).map(name -> event.get(name).getAsString()).collect(Collectors.joining(" ")))
        .map(text -> text.replace(SAMPLES, ""))
        .toList();
  }

  private List<String> outcomes() throws IOException {
    return members("finished", "className", "name", "status");
  }

  private static String classPath() {
    return System.getProperty("java.class.path");
  }

  @Test
  void eachJupiterTestHasOneOutcome() throws Exception {
    assertEquals(
        List.of("Outcomes aborts() skipped", "Outcomes fails() failed", "Outcomes isDisabled() skipped", "Outcomes passes() passed"),
        run(List.of(Samples.Outcomes.class)));
  }

  @Test
  void aFailureKeepsEverySignOfItsMessage() throws Exception {
    run(List.of(Samples.Outcomes.class), "filter=*.fails");
    assertEquals(List.of("java.lang.IllegalStateException a \"b\" \\ \n ü 😀"), members("finished", "type", "message"));
    assertTrue(members("finished", "trace").get(0).contains("Outcomes.fails(Samples.java:"));
  }

  @Test
  void parameterisedAndNestedTestsSayWhereTheyBelong() throws Exception {
    assertEquals(
        List.of("Shapes counts(int) > [1] 1 passed", "Shapes counts(int) > [2] 2 passed", "Shapes$Inner is inside passed"),
        run(List.of(Samples.Shapes.class)));
  }

  @Test
  void aFailureOutsideAnyTestIsNotLost() throws Exception {
    assertEquals(
        List.of("BrokenSetup initializationError failed", "OldBrokenSetup classMethod failed"),
        run(List.of(Samples.BrokenSetup.class, Samples.OldBrokenSetup.class)));
  }

  @Test
  void aDisabledClassSkipsItsTestsByName() throws Exception {
    assertEquals(List.of("DisabledClass neverRuns() skipped"), run(List.of(Samples.DisabledClass.class)));
  }

  @Test
  void eachJUnit4TestHasOneOutcome() throws Exception {
    assertEquals(
        List.of("OldOutcomes aborts skipped", "OldOutcomes fails failed", "OldOutcomes isIgnored skipped", "OldOutcomes passes passed"),
        run(List.of(Samples.OldOutcomes.class)));
  }

  @Test
  void inheritedAndEnclosedTestsRunOnceAndOtherClassesNotAtAll() throws Exception {
    assertEquals(
        List.of("OldHeir isInherited passed", "OldOuter$Enclosee isInherited passed"),
        run(List.of(Samples.class, Samples.OldBase.class, Samples.OldHeir.class, Samples.OldOuter.class, Samples.OldOuter.Enclosee.class)));
  }

  @ParameterizedTest
  @ValueSource(classes = {Samples.Ancient.class, Samples.AncientSuite.class})
  void junit3TestsAreFound(Class<?> type) throws Exception {
    assertEquals(List.of("Ancient testByName passed"), run(List.of(type)));
  }

  @Test
  void patternsTagsAndCategoriesChooseInBothFrameworks() throws Exception {
    List<Class<?>> both = List.of(Samples.Outcomes.class, Samples.OldOutcomes.class);
    var passing = List.of("Outcomes passes() passed", "OldOutcomes passes passed");
    assertEquals(passing, run(both, "filter=*.passes"));
    assertEquals(passing, run(both, "includeTag=fast", "includeTag=java.lang.Runnable"));
    assertEquals(List.of(), run(both, "filter=*.passes", "excludeTag=fast", "excludeTag=java.lang.Runnable"));
  }

  @Test
  void outputBelongsToItsClassAndAThreadDoesNotKeepTheJvm() throws Exception {
    fork(classPath(), "class=" + SAMPLES + "Untidy");
    String bytes = new String("ü".getBytes(UTF_8), ISO_8859_1);
    assertEquals(List.of("Untidy stdout " + bytes, "Untidy stderr trouble"), members("output", "className", "stream", "bytes"));
    assertEquals(1, events("done").size());
  }

  @Test
  void aClassThatCannotBeLoadedFailsAndTheOthersRun() throws Exception {
    assertEquals(
        List.of("gone.Missing initializationError failed", "OldHeir isInherited passed"),
        fork(classPath(), "class=gone.Missing", "class=" + SAMPLES + "OldHeir"));
  }

  @Test
  void theFirstFailureStopsThisJvmAndTheNext() throws Exception {
    String stop = "stopFile=" + folder.resolve("stop");
    List<String> outcomes = fork(classPath(), stop, "class=" + SAMPLES + "Outcomes");
    assertEquals(List.of("Outcomes aborts() skipped", "Outcomes fails() failed", "Outcomes isDisabled() skipped"), outcomes);
    assertEquals(List.of(), fork(classPath(), stop, "class=" + SAMPLES + "OldHeir"));
    assertEquals(1, events("done").size());
  }

  @Test
  void jupiterWithoutItsLauncherIsACrashAndNotAnEmptyRun() throws Exception {
    var rest = Stream.of(classPath().split(File.pathSeparator)).filter(path -> !path.contains("junit-platform-launcher"));
    fork(rest.collect(Collectors.joining(File.pathSeparator)), "class=" + SAMPLES + "Outcomes");
    assertTrue(members("crashed", "trace").get(0).contains("junit-platform-launcher is missing"));
    assertEquals(List.of(), events("done"));
  }
}
