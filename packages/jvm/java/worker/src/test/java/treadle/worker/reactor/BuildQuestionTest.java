package treadle.worker.reactor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static treadle.worker.support.Folder.coordinates;
import static treadle.worker.support.Folder.dependency;
import static treadle.worker.support.Folder.element;
import static treadle.worker.support.Folder.pom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import treadle.worker.support.Folder;

/** Whole Maven builds, read offline with a folder as their repository. */
class BuildQuestionTest {
  private static final String POM = "<packaging>pom</packaging>";
  private static final String MANAGED = "dependencyManagement/dependencies";

  private Folder root;
  private Folder published;
  private String repository;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    root = new Folder(folder);
    published = root.folder("published");
    repository = element("repositories/repository", "<id>folder</id>", element("url", published.url()));
  }

  private BuildQuestion.Answer read(String body, Map<String, String> properties, String... profiles) throws IOException {
    String file = root.write("pom.xml", pom("g:root:1", body + repository)).toString();
    var question = new BuildQuestion(file, properties, List.of(profiles), root.path("downloads"), root.path("settings.xml"), true);
    return (BuildQuestion.Answer) question.answer(download -> {});
  }

  private List<MavenModule> modules(String... body) throws IOException {
    var answer = read(String.join("\n", body), Map.of());
    assertNull(answer.problem());
    return answer.modules();
  }

  private static List<String> resolved(MavenModule module) {
    assertNull(module.unresolved());
    return module.resolved().stream().map(one -> one.dependency()).map(one -> one.name() + ":" + one.version() + ":" + one.scope()).toList();
  }

  private Place line(int line) {
    return new Place(root.path("pom.xml"), line, null);
  }

  @Test
  void modulesComeInTheirListedOrderAndMayBeFilesOrEachOthersParent() throws Exception {
    root.write("b/pom.xml", pom("g:b:1", POM + element("modules/module", "..\\c\\other.xml")));
    root.write("c/other.xml", pom("g:c:1", element("parent", coordinates("g:a:1"), "<relativePath/>")));
    root.write("a/pom.xml", pom("g:a:1", POM + element("properties/from", "a")));
    var modules = modules(POM, "<modules><module>b</module><module>a</module></modules>");
    assertEquals(List.of("root", "b", "c", "a"), modules.stream().map(MavenModule::name).toList());
    assertEquals("a", modules.get(2).values().get("from"));
  }

  @ParameterizedTest
  @CsvSource({"gone, has no POM.", "./a, is already part of the build."})
  void aBadModuleIsNamedWithItsLine(String module, String reason) throws Exception {
    root.write("a/pom.xml", pom("g:a:1", ""));
    var answer = read(POM + "<modules><module>a</module>\n<module>" + module + "</module></modules>", Map.of());
    assertEquals(new BuildQuestion.Problem("The module '" + module + "' " + reason, line(3)), answer.problem());
  }

  @Test
  void brokenXmlIsNamedByLineAndNotQuoted() throws Exception {
    var problem = read("\n<properties><password>secret</other></properties>", Map.of()).problem();
    assertEquals(line(3), problem.place());
    assertTrue(problem.message().contains("</other>"), problem.message());
    assertFalse(problem.message().contains("secret"), problem.message());
  }

  @ParameterizedTest
  @ValueSource(strings = {"${maven.build.timestamp}", "${env.PATH}", "${os.name}", "${user.name}"})
  void whatOnlyThisMachineKnowsIsLeftStanding(String expression) throws Exception {
    assertEquals(expression, modules(element("properties/value", expression)).get(0).values().get("value"));
  }

  @Test
  void givenPropertiesWinAndTheProjectsOwnValuesAreKnown() throws Exception {
    var values = read("<properties><a>pom</a><b>${a}</b></properties>", Map.of("a", "given")).modules().get(0).values();
    assertEquals(
        List.of("given", "given", "root", "root-1", root.path("target")),
        Stream.of("a", "b", "project.name", "project.build.finalName", "project.build.directory").map(values::get).toList());
  }

  @Test
  void profilesAreSwitchedOnAndOffAndSayWhetherTheMachineDecides() throws Exception {
    String onAnyJdk = element("activation/jdk", "[1.8,)");
    String profiles = "<profiles><profile><id>asked</id></profile>\n<profile><id>jdk</id>%1$s</profile>\n<profile><id>off</id>%1$s</profile></profiles>";
    assertEquals(
        List.of(
            new MavenModule.Profile("asked", true, false, line(2)),
            new MavenModule.Profile("jdk", true, true, line(3)),
            new MavenModule.Profile("off", false, true, line(4))),
        read(profiles.formatted(onAnyJdk), Map.of(), "asked", "!off").modules().get(0).profiles());
  }

  @Test
  void aFilterThatCannotBeReadHasNoValues() throws Exception {
    root.write("there.properties", "a = \\u00fc");
    assertEquals(
        List.of(new Values.Filter(root.path("there.properties"), Map.of("a", "ü")), new Values.Filter(root.path("gone"), null)),
        modules(element("build/filters", "<filter>there.properties</filter><filter>gone</filter>")).get(0).filters());
  }

  @Test
  void anExecutionHasItsPluginsSettingsEachWithItsPlace() throws Exception {
    String plugin = element("build/plugins/plugin", coordinates("g:tool:1"), element("configuration/inherited", "1"));
    published.publish("g:parent:1", POM + plugin);
    String execution = element("executions/execution", element("goals/goal", "run"), element("configuration/own", "2"));
    var module = modules(element("parent", coordinates("g:parent:1")), element("build/plugins/plugin", coordinates("g:tool"), execution)).get(0);
    assertEquals(
        List.of(
            new MavenPlugin.Element("own", "2", List.of(), line(3)),
            new MavenPlugin.Element("inherited", "1", List.of(), new Place(null, null, "g:parent:1"))),
        module.plugins().get(0).executions().get(0).configuration().children());
  }

  @Test
  void aVersionIsTracedToItsBomOrProperty() throws Exception {
    published.publish("g:bom:1", POM + element(MANAGED, dependency("g:a:1"), dependency("g:narrow:1", "<scope>test</scope>")));
    var module =
        modules(
                element("properties/b.version", "2"),
                element(MANAGED, dependency("g:bom:1", "<type>pom</type><scope>import</scope>")),
                element("dependencies", dependency("g:a"), dependency("g:b:${b.version}")))
            .get(0);
    assertEquals(List.of(new MavenModule.Bom("g", "bom", "1", Map.of("g:a", "1"))), module.boms());
    assertEquals(List.of(false, true), module.dependencies().stream().map(MavenModule.Declared::hasOwnVersion).toList());
    assertEquals(Map.of("b", List.of("b.version")), module.versionProperties());
  }

  @Test
  void theNearestVersionWinsAndScopesAreMavens() throws Exception {
    published.publish("g:far:1", element("dependencies", dependency("g:middle:1"), dependency("g:unseen:1", "<scope>provided</scope>")));
    published.publish("g:middle:1", element("dependencies", dependency("g:shared:2")));
    published.publish("g:near:1", element("dependencies", dependency("g:shared:1"), dependency("g:late:1", "<scope>runtime</scope>")));
    for (String leaf : List.of("g:shared:1", "g:shared:2", "g:late:1")) {
      published.publish(leaf, "");
    }
    assertEquals(
        List.of("far:1:test", "near:1:compile", "middle:1:test", "shared:1:compile", "late:1:runtime"),
        resolved(modules(element("dependencies", dependency("g:far:1", "<scope>test</scope>"), dependency("g:near:1"))).get(0)));
  }

  @Test
  void aRangeTakesItsHighestVersionAndARelocationIsFollowed() throws Exception {
    published.write("g/a/maven-metadata.xml", element("metadata/versioning/versions", "<version>1.10</version><version>1.9</version><version>2</version>"));
    published.publish("g:a:1.9", "");
    published.publish("g:a:1.10", "");
    published.publish("g:old:1", element("distributionManagement/relocation/artifactId", "new"));
    published.publish("g:new:1", "");
    var module = modules(element("dependencies", dependency("g:a:[1,2)"), dependency("g:old:1"))).get(0);
    assertEquals(List.of("a:1.10:compile", "new:1:compile"), resolved(module));
  }

  @Test
  void aJarThatOffersProcessorsIsMarked() throws Exception {
    published.publish("g:plain:1", "");
    published.publish("g:tool:1", "");
    published.zip("g/tool/1/tool-1.jar", Map.of("META-INF/services/javax.annotation.processing.Processor", new byte[0]));
    var module = modules(element("dependencies", dependency("g:plain:1"), dependency("g:tool:1"))).get(0);
    assertEquals(List.of(false, true), module.resolved().stream().map(MavenGraph.Resolved::hasProcessors).toList());
  }

  @Test
  void theRepositoryOfADependencyIsNeverAsked() throws Exception {
    Folder foreign = root.folder("foreign");
    foreign.publish("g:b:1", "");
    String named = element("repositories/repository", "<id>foreign</id>", element("url", foreign.url()));
    published.publish("g:a:1", named + element("dependencies", dependency("g:b:1")));
    var module = modules(element("dependencies", dependency("g:a:1"))).get(0);
    assertNull(module.resolved());
    assertTrue(module.unresolved().startsWith("Could not get g:b:1 ("), module.unresolved());
  }
}
