package treadle.worker.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import treadle.worker.support.Folder;

/** What the worker finds out about the jars of a class path. */
class JarsTest {
  private Folder root;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    root = new Folder(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class Lib extends Thread {}                                     | true
          class Lib { Thread[] field; }                                   | true
          class Lib { java.util.List<? extends Thread> field; }           | true
          class Lib<URL> { java.util.Map<URL, Thread> field; }            | true
          class Lib { long a = 77; double b = .5; Runnable c = Thread::yield; } | true
          class Lib { long a = 77; double b = .5; Runnable c = System::gc; }    | false
          class Lib { ThreadGroup field; }                                | false
          class Lib { String field = "java/lang/Thread"; }                | false
          """)
  void aJarRefersToTheClassesInItsCodeAndSignatures(String source, boolean refers) throws Exception {
    List<String> jars = List.of(new Javac(root).jarOf(source).toString());
    assertEquals(refers ? jars : List.of(), new JarReferences(jars, List.of("other/Class", "java/lang/Thread"), Map.of()).find());
  }

  @Test
  void aJarThatCannotBeReadMayReferToAnything() throws Exception {
    var jars = List.of(root.path("gone.jar"), root.write("text.jar", "text").toString(), root.zip("cut.jar", Map.of("A.class", new byte[9])).toString());
    assertEquals(jars, new JarReferences(jars, List.of("Any"), Map.of()).find());
  }

  @Test
  void aJarWithoutAStampIsReadEachTime() throws Exception {
    List<String> jars = List.of(new Javac(root).jarOf("class Lib extends Thread {}").toString());
    var references = new JarReferences(jars, List.of("java/lang/Thread"), Map.of());
    assertEquals(jars, references.find());
    Files.delete(Path.of(jars.get(0)));
    new Javac(root).jarOf("class Lib {}");
    assertEquals(List.of(), references.find());
  }

  @Test
  void aModuleDeclaresItselfOrNamesItselfInItsManifest() throws Exception {
    String manifest = "META-INF/MANIFEST.MF";
    byte[] none = {};
    root.write("folder/module-info.class", "");
    root.zip("declared.jar", Map.of("module-info.class", none));
    root.zip("named.jar", Map.of(manifest, "Automatic-Module-Name: a\n".getBytes(UTF_8)));
    root.zip("later.jar", Map.of(manifest, "Multi-Release: true\n".getBytes(UTF_8), "META-INF/versions/9/module-info.class", none));
    root.zip("unversioned.jar", Map.of("META-INF/versions/9/module-info.class", none));
    root.write("plain/A.class", "");
    root.write("text.jar", "text");
    var all = Stream.of("folder", "declared.jar", "named.jar", "later.jar", "unversioned.jar", "plain", "text.jar", "gone.jar").map(root::path).toList();
    assertEquals(all.subList(0, 4), new Modules(all).find());
  }
}
