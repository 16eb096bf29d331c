import fs from 'node:fs';
import { expect, test } from 'vitest';
import { watchJdk } from '../support/watched-jdk.ts';
import { applicationScript, libraryScript, script, settings, Workspace } from '../support/workspace.ts';

const main = (body) => `public class Main { public static void main(String[] args) throws Exception { ${body} } }`;

test('api dependencies reach the compile class path of dependents, implementation ones only the runtime', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('app', 'libs/*'),
    'app/build.treadle.ts': applicationScript('Main', "java.dependencies.implementation(':libs:service');"),
    'app/src/main/java/Main.java': main('model.Name name = service.Service.name(); System.out.println(name.text());'),
    'libs/service/build.treadle.ts': libraryScript(
      "java.dependencies.api(':libs:model'); java.dependencies.implementation(':libs:secret');",
    ),
    'libs/service/src/main/java/service/Service.java':
      'package service; public class Service { public static model.Name name() { return new model.Name(secret.Secret.text()); } }',
    'libs/model/build.treadle.ts': libraryScript(),
    'libs/model/src/main/java/model/Name.java': 'package model; public record Name(String text) {}',
    'libs/secret/build.treadle.ts': libraryScript(),
    'libs/secret/src/main/java/secret/Secret.java':
      'package secret; public class Secret { public static String text() { return "one"; } }',
  });
  const jdk = watchJdk(build);
  const compiled = await build.succeed(':app:compileJava');
  expect(Object.keys(compiled.tasks).sort()).toEqual(
    ['app', 'libs:model', 'libs:secret', 'libs:service'].map((name) => `:${name}:compileJava`),
  );
  expect(jdk.started()).toHaveLength(1);
  expect((await build.succeed('-q run')).stdout).toBe('one\n');

  const edited = await build.edit('libs/secret/src/main/java/secret/Secret.java', 'one', 'two').succeed('run');
  expect(edited.stdout).toContain('two\n');
  expect(edited.tasks[':app:compileJava']).toBe('UP-TO-DATE');

  build.write({ 'app/src/main/java/Main.java': main('secret.Secret.text();') });
  expect((await build.fail('run')).stderr).toContain('package secret does not exist');
});

test('a jar has the manifest first, then classes and resources, and loses what is deleted', async () => {
  const title = 'é漢'.repeat(40);
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`project.version.set('1.2');
      java.tasks.jar.configure((jar) => jar.manifest.attributes({ 'Main-Class': 'Main', 'Implementation-Title': '${title}' }));
      java.tasks.processResources.configure((task) => task.expand({ version: project.version }));`),
    'src/main/java/Main.java': main(`
      var manifest = new java.util.jar.JarInputStream(new java.io.FileInputStream("build/libs/demo-1.2.jar")).getManifest();
      System.out.println(manifest.getMainAttributes().getValue("Implementation-Title") + " ü");
      System.out.write(Main.class.getResourceAsStream("/app.properties").readAllBytes());`),
    'src/main/java/old/Old.java': 'package old; class Old { class Inner {} }',
    'src/main/java/notes.txt': 'not a source',
    'src/main/resources/app.properties': 'version=${version}\n',
  });
  const jar = 'build/libs/demo-1.2.jar';
  await build.succeed('jar', { env: { LC_ALL: 'C' } });
  expect(build.entries(jar)).toEqual([
    'META-INF/',
    'META-INF/MANIFEST.MF',
    'Main.class',
    'old/',
    'old/Old$Inner.class',
    'old/Old.class',
    'app.properties',
  ]);
  expect(build.tool('java', ['-jar', jar])).toBe(`${title} ü\nversion=1.2\n`);

  build.remove('src/main/java/old');
  build.remove('.treadle');
  await build.succeed('jar');
  expect(build.entries(jar).slice(2)).toEqual(['Main.class', 'app.properties']);

  build.remove('src');
  expect((await build.succeed('jar')).tasks).toMatchObject({
    ':compileJava': 'NO-SOURCE',
    ':processResources': 'NO-SOURCE',
  });
  expect(build.entries(jar)).toEqual(['META-INF/', 'META-INF/MANIFEST.MF']);
});

test('the release and the JDK are inputs, and warnings come back from the cache', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`java.release.set(project.providers.property('release').map(Number));
      java.tasks.compileJava.configure((task) => task.compilerArgs.add('-Xlint:rawtypes'));`),
    'src/main/java/Main.java': main('java.util.List list = null;'),
  });
  const jdk = watchJdk(build);
  const classVersion = () => build.bytes('build/classes/java/main/Main.class').readUInt16BE(6);
  const warning = `${build.path('src/main/java/Main.java')}:1: warning: [rawtypes]`;
  expect((await build.succeed('compileJava -Prelease=11')).stderr).toContain(warning);
  expect(classVersion()).toBe(55);
  expect((await build.succeed('compileJava -Prelease=17 --why')).stdout).toContain(
    "Input 'release' changed from 11 to 17.",
  );
  expect(classVersion()).toBe(61);

  const restored = await build.succeed('compileJava -Prelease=11');
  expect(restored.tasks[':compileJava']).toBe('FROM-CACHE');
  expect(restored.stderr).toContain(warning);

  fs.writeFileSync(`${jdk.home}/release`, 'IMPLEMENTOR="Other"\nJAVA_VERSION="17.0.99"\n');
  const { stdout, tasks } = await build.succeed('compileJava -Prelease=11 --why');
  expect(stdout).toMatch(/Input 'jdk' changed from ".*" to "Other 17.0.99"/);
  expect(tasks[':compileJava']).toBe('executed');
  expect((await build.fail('compileJava -Prelease=99')).stderr).toContain('release version 99 not supported');
});

test('an annotation processor from another project runs, and sees none of the libraries of the worker', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('processor'),
    'build.treadle.ts': applicationScript('Main', "java.dependencies.annotationProcessor(':processor');"),
    'src/main/java/Main.java': main('System.out.println(Generated.SEES_GSON);'),
    'processor/build.treadle.ts': libraryScript(),
    'processor/src/main/resources/META-INF/services/javax.annotation.processing.Processor': 'Maker',
    'processor/src/main/java/Maker.java': `import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
      @SupportedAnnotationTypes("*") public class Maker extends AbstractProcessor {
        boolean done;
        public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
          if (done) return false;
          done = true;
          try (var out = processingEnv.getFiler().createSourceFile("Generated").openWriter()) {
            out.write("class Generated { static boolean SEES_GSON = " + (Maker.class.getResource("/com/google/gson/Gson.class") != null) + "; }");
          } catch (java.io.IOException failure) { throw new RuntimeException(failure); }
          return false;
        }
      }`,
  });
  expect((await build.succeed('-q :run')).stdout).toBe('false\n');
  expect(build.exists('build/generated/sources/annotationProcessor/java/main/Generated.java')).toBe(true);
});

test('Java sources as people save them compile, or the message names the cause', async () => {
  const source = `class Main {\n  String text = "caf\u00e9";\n}\n`;
  const build = new Workspace({
    'build.treadle.ts': libraryScript(
      "java.tasks.compileJava.configure((task) => task.encoding.set(project.providers.property('encoding').orElse('UTF-8')));",
    ),
  });
  const saved = (content) => build.write({ 'src/main/java/Main.java': content });
  await saved(source.replaceAll('\n', '\r\n')).succeed('compileJava');
  expect((await saved(`\uFEFF${source}`).fail('compileJava')).stderr).toContain('byte-order mark');
  expect((await saved(Buffer.from(source, 'latin1')).fail('compileJava')).stderr).toMatch(
    /Main.java:2:.*Save the file as UTF-8/s,
  );
  await build.succeed('compileJava -Pencoding=ISO-8859-1');
});

test.each([
  [':lbi', 'which is not a project of this build.\n  at build.treadle.ts:4:', "Did you mean ':lib'?"],
  [':lib', 'which is not a Java project.', "Apply javaLibrary or javaPlatform in the build script of ':lib'."],
  ['guava', "'guava' is not a dependency.", 'at build.treadle.ts:4:'],
])('a dependency on %s is refused', async (notation, ...messages) => {
  const build = new Workspace({
    'settings.treadle.ts': settings('lib'),
    'build.treadle.ts': libraryScript(`java.dependencies.api('${notation}');`),
    'lib/build.treadle.ts': script(''),
  });
  const { stderr } = await build.fail('jar');
  for (const message of messages) expect(stderr).toContain(message);
});

test('a toolchain is found among the installed JDKs, or those are listed', async () => {
  const build = new Workspace({
    'build.treadle.ts': applicationScript(
      'Main',
      "java.toolchain.set(project.providers.property('java').map(Number));",
    ),
    'src/main/java/Main.java': main(''),
  });
  const jdk = watchJdk(build);
  fs.writeFileSync(`${jdk.home}/release`, 'IMPLEMENTOR="Future"\nJAVA_VERSION="98.0.1"\n');
  build.env = { JAVA_HOME_98_X64: jdk.home };
  await build.succeed('run');
  expect(jdk.started()).toEqual([]);
  expect((await build.succeed('run -Pjava=98')).tasks[':compileJava']).toBe('executed');
  expect(jdk.started()).toHaveLength(2);

  const { stderr } = await build.fail('run -Pjava=99');
  expect(stderr).toContain('The project asks for a JDK 99, but none was found.');
  expect(stderr).toContain(`Future 98.0.1 at ${jdk.home}`);
});

test('a JDK that is too old for the worker compiles through its javac command', async () => {
  const build = new Workspace({
    'build.treadle.ts': applicationScript('Main', 'java.toolchain.set(11);'),
    'src/main/java/Main.java': main('System.out.println(Gr\u00fc\u00dfe.text());'),
    'src/main/java/Gr\u00fc\u00dfe.java': 'class Gr\u00fc\u00dfe {\n  static String text() { return "old"; }\n}',
  });
  const jdk = watchJdk(build);
  fs.writeFileSync(`${jdk.home}/release`, 'JAVA_VERSION="11.0.999"\n');
  build.env = { JAVA_HOME_11: jdk.home };
  expect((await build.succeed('-q run')).stdout).toBe('old\n');
  expect(jdk.started()).toHaveLength(2);

  const { stderr } = await build.edit('src/main/java/Gr\u00fc\u00dfe.java', '"old"', 'missing').fail('run');
  expect(stderr).toContain('Compilation failed: cannot find symbol');
  expect(stderr).toContain('variable missing');
  expect(stderr).toContain('at src/main/java/Gr\u00fc\u00dfe.java:2:33');
});

test('only libraries that are modules go on the module path', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript("java.dependencies.implementation(project.files('named.jar', '1-plain.jar'));"),
    'src/main/java/module-info.java': 'module app { requires some.name; }',
    'src/main/java/app/App.java': 'package app; /** Doc. */ public class App { lib.Lib lib; }',
    'Lib.java': 'package lib; public class Lib {}',
    manifest: 'Automatic-Module-Name: some.name\n',
  });
  build.tool('javac', ['-d', 'out', 'Lib.java']);
  build.tool('jar', ['cfm', 'named.jar', 'manifest', '-C', 'out', '.']);
  // As a module, this one would have no valid name, and would split the package.
  build.tool('jar', ['cf', '1-plain.jar', '-C', 'out', '.']);
  await build.edit('src/main/java/module-info.java', ';', '; exports app;').succeed('compileJava javadoc');
  expect(build.exists('build/docs/javadoc/app/app/App.html')).toBe(true);
});

test('a module compiles against another, and sees only what that exports', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('lib'),
    'build.treadle.ts': applicationScript('app.Main', "java.dependencies.implementation(':lib');"),
    'src/main/java/module-info.java': 'module app { requires lib; }',
    'src/main/java/app/Main.java': `package app; ${main('System.out.println(lib.Lib.text());')}`,
    'lib/build.treadle.ts': libraryScript(),
    'lib/src/main/java/module-info.java': 'module lib { exports lib; }',
    'lib/src/main/java/lib/Lib.java':
      'package lib; public class Lib { public static String text() { return "modular"; } }',
  });
  expect((await build.succeed('-q :run jar')).stdout).toBe('modular\n');
  expect(build.tool('java', ['-p', 'build/libs:lib/build/libs', '-m', 'app/app.Main'])).toBe('modular\n');
  const { stderr } = await build.edit('lib/src/main/java/module-info.java', 'exports lib;', '').fail(':run');
  expect(stderr).toContain('package lib is not visible');
});
