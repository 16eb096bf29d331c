package treadle.worker.compile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import treadle.worker.support.Folder;

class CompilationTest {
  private Folder root;
  private Javac javac;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    root = new Folder(folder);
    javac = new Javac(root);
  }

  private Compilation.Result compile(String source, List<String> classpath, String... options) throws IOException {
    return javac.compile("classes", Map.of("A.java", source), classpath, options);
  }

  private Compilation.Result compileFile(Path source, String encoding) throws IOException {
    return new Compilation(List.of(source.toString()), List.of(), null, List.of(), root.path(""), root.path(""), encoding, List.of(), Map.of()).run();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void anErrorHasItsLineAndAColumnInWhichATabCountsOnce(String lineEnd) throws Exception {
    var result = compile("class A {" + lineEnd + "\t\tMissing field; }", List.of());
    assertFalse(result.success());
    Message error = result.messages().get(0);
    assertEquals(List.of("error", root.path("A.java"), 2L, 3L), List.of(error.severity(), error.file(), error.line(), error.column()));
    assertTrue(error.text().startsWith("cannot find symbol"), error.text());
  }

  @Test
  void aWarningFailsOnlyUnderWerror() throws Exception {
    String source = "class A { java.util.List raw; }";
    var result = compile(source, List.of(), "-Xlint:rawtypes");
    assertTrue(result.success());
    assertTrue(root.has("classes/A.class"));
    assertEquals(List.of("warning compiler.warn.raw.class.use"), result.messages().stream().map(one -> one.severity() + " " + one.code()).toList());
    assertFalse(compile(source, List.of(), "-Xlint:rawtypes", "-Werror").success());
  }

  @Test
  void aBadOptionIsAnErrorWithoutAPlace() throws Exception {
    assertEquals(new Compilation.Result(false, List.of(Message.error("invalid flag: --wrong")), ""), compile("", List.of(), "--wrong"));
  }

  @Test
  void bytesThatDoNotFitTheEncodingFailEvenInAComment() throws Exception {
    Path source = Files.writeString(root.root().resolve("A.java"), "class A {} // ü.", ISO_8859_1);
    assertTrue(compileFile(source, "ISO-8859-1").success());
    assertFalse(compileFile(source, "UTF-8").success());
    assertEquals(List.of(Message.error("unknown encoding: none")), compileFile(source, "none").messages());
  }

  @Test
  void neitherSourcesOnTheClassPathNorTheWorkersOwnClassesAreSeen() throws Exception {
    root.write("other/Lib.java", "public class Lib {}");
    assertFalse(compile("class A extends Lib {}", List.of(root.path("other"))).success());
    assertFalse(compile("class A { com.google.gson.Gson gson; }", List.of()).success());
  }

  @Test
  void aJarThatHasLeftTheClassPathIsForgotten() throws Exception {
    assertTrue(compile("class A extends Lib {}", List.of(javac.jarOf("public class Lib {}").toString())).success());
    assertFalse(compile("class A extends Lib {}", List.of()).success());
  }

  @Test
  void aJarThatWasDeletedFailsNoLaterCompilation() throws Exception {
    Path jar = javac.jarOf("public class Lib {}");
    assertTrue(compile("class A extends Lib {}", List.of(jar.toString())).success());
    Files.delete(jar);
    assertEquals("compiler.err.cant.resolve.location", compile("class A { Lib lib; }", List.of()).messages().get(0).code());
    assertTrue(compile("class A {}", List.of()).success());
  }

  @Test
  void aJarThatIsReplacedUnderTheSameTimeIsReadAgain() throws Exception {
    String source = "class A { Object field = new Lib().first; }";
    Path jar = javac.jarOf("public class Lib { public Thread first; }");
    List<String> classpath = List.of(jar.toString());
    List<String> thread = List.of("java/lang/Thread");
    FileTime time = Files.getLastModifiedTime(jar);
    assertTrue(compile(source, classpath).success());
    assertEquals(classpath, new JarReferences(classpath, thread, Javac.stampsOf(classpath)).find());

    Files.delete(jar);
    Files.setLastModifiedTime(javac.jarOf("public class Lib { public String other; }"), time);
    assertTrue(compile(source.replace("first", "other"), classpath).success());
    assertFalse(compile(source, classpath).success());
    assertEquals(List.of(), new JarReferences(classpath, thread, Javac.stampsOf(classpath)).find());
  }
}
