import fs from 'node:fs';
import { expect, test } from 'vitest';
import { isRunning } from '../support/processes.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';
import { parseXml } from '../support/xml.ts';

const JUPITER = "java.dependencies.testImplementation('org.junit.jupiter:junit-jupiter:5.14.4');";
const JUNIT_4 = "java.dependencies.testImplementation('junit:junit:4.13.2');";
const RESULTS = 'build/test-results/test';

const suite = (build, name) => parseXml(build.read(`${RESULTS}/TEST-${name}.xml`));
const statuses = ({ children }) =>
  Object.fromEntries(
    children.filter(({ tag }) => tag === 'testcase').map(({ name, children }) => [name, children[0]?.tag ?? 'passed']),
  );
const jupiterTest = (name, body) => `import org.junit.jupiter.api.*; class ${name} {\n${body}\n}`;

test('JUnit 5: every kind of result reaches valid XML, whatever a test prints', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(
      `${JUPITER} java.tasks.test.configure((task) => task.systemProperties.put('answer', 'a b'));`,
    ),
    'src/test/resources/data.txt': 'data',
    'src/test/java/MixedTest.java': jupiterTest(
      'MixedTest',
      `@Test void sees() { Assertions.assertEquals("a b", System.getProperty("answer")); Assertions.assertNotNull(getClass().getResource("data.txt")); Assertions.assertTrue(new java.io.File("build.treadle.ts").exists()); }
      @Test void asserts() { assert false : "<no> & \\"never\\""; }
      @Test @Disabled void disabled() {}
      @Test void assumes() { Assumptions.assumeTrue(false); }
      @Test @DisplayName("<é>") void prints() { System.out.print("]]> \\0 \\u001b 漢"); System.err.print("err"); }
      @org.junit.jupiter.params.ParameterizedTest @org.junit.jupiter.params.provider.ValueSource(ints = {7}) void each(int n) {}
      @Nested class Inner { @Test void nested() {} }`,
    ),
    'src/test/java/SetupTest.java': jupiterTest(
      'SetupTest',
      '@BeforeAll static void up() { throw new IllegalStateException("no setup"); } @Test void never() {}',
    ),
  });
  const { stderr, stdout } = await build.fail('test');
  expect(stderr).toContain('2 of 8 tests failed.');
  expect(stderr).toContain('at src/test/java/MixedTest.java:3');
  expect(stdout).not.toContain('漢');

  const mixed = suite(build, 'MixedTest');
  expect(mixed).toMatchObject({ tests: '6', failures: '1', skipped: '2' });
  expect(statuses(mixed)).toEqual({
    'sees()': 'passed',
    'asserts()': 'failure',
    'disabled()': 'skipped',
    'assumes()': 'skipped',
    '<é>': 'passed',
    'each(int) > [1] 7': 'passed',
  });
  expect(mixed.children.find(({ name }) => name === 'asserts()').children[0].message).toBe('<no> & "never"');
  expect(mixed.children.slice(-2).map(({ text }) => text)).toEqual([']]> \\u0000 \\u001b 漢', 'err']);
  expect(statuses(suite(build, 'MixedTest$Inner'))).toEqual({ 'nested()': 'passed' });
  expect(statuses(suite(build, 'SetupTest'))).toEqual({ initializationError: 'failure' });

  await build.succeed('test --tests MixedTest.se* --tests *.nested');
  expect(fs.readdirSync(build.path(RESULTS)).sort()).toEqual(['TEST-MixedTest$Inner.xml', 'TEST-MixedTest.xml']);
  expect(statuses(suite(build, 'MixedTest'))).toEqual({ 'sees()': 'passed' });
  expect((await build.fail('test --tests Nothing')).stderr).toContain("No test matches 'Nothing'.");
});

test('JUnit 4 runs on its own, and beside JUnit 5', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(JUNIT_4),
    'src/test/java/old/OldTest.java': `package old; import org.junit.*;
      public class OldTest extends Base {
        @Test public void fails() { Assert.assertEquals(1, 2); }
        @Ignore @Test public void ignored() {}
        @Test public void assumes() { Assume.assumeTrue(false); }
      }`,
    'src/test/java/old/Base.java':
      'package old; public abstract class Base { @org.junit.Test public void inherited() {} }',
    'src/test/java/old/Helper.java': 'package old; public class Helper {}',
    'src/test/java/old/Made.java': `package old; import junit.framework.*;
      public class Made { public static Test suite() { return new TestCase("made") { protected void runTest() {} }; } }`,
  });
  const { stderr } = await build.fail('test');
  expect(stderr).toContain(
    'OldTest > fails FAILED\n  java.lang.AssertionError: expected:<1> but was:<2>\n  at src/test/java/old/OldTest.java:3',
  );
  expect(statuses(suite(build, 'old.OldTest'))).toEqual({
    fails: 'failure',
    ignored: 'skipped',
    assumes: 'skipped',
    inherited: 'passed',
  });
  expect(statuses(suite(build, 'old.Made$1'))).toEqual({ made: 'passed' });

  build.remove('src/test/java/old/Made.java');
  build.edit('src/test/java/old/OldTest.java', '(1, 2)', '(2, 2)');
  build.write({
    'build.treadle.ts': libraryScript(JUNIT_4 + JUPITER),
    'src/test/java/NewTest.java': jupiterTest('NewTest', '@Test void works() {}'),
  });
  await build.succeed('test');
  expect(fs.readdirSync(build.path(RESULTS)).sort()).toEqual(['TEST-NewTest.xml', 'TEST-old.OldTest.xml']);
});

test('the API of JUnit 5 is enough, and neither an exit nor an empty run passes for success', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(
      "java.dependencies.testImplementation('org.junit.jupiter:junit-jupiter-api:5.14.4');",
    ),
    'src/test/java/ATest.java': jupiterTest('ATest', '@Test void leaves() { System.exit(0); }'),
  });
  expect((await build.fail('test')).stderr).toContain('ended with exit code 0 during ATest > leaves().');
  expect((await build.edit('src/test/java/ATest.java', '@Test', '').fail('test')).stderr).toContain(
    'no test was found',
  );
});

test.each([
  ['JUnit 6', 'org.junit.jupiter:junit-jupiter:6.1.3', 'org.junit.jupiter.api.*', '@Test @Tag("Slow")'],
  ['JUnit 4', 'junit:junit:4.13.2', 'org.junit.*', '@Test @org.junit.experimental.categories.Category(Slow.class)'],
  ['TestNG', 'org.testng:testng:7.10.2', 'org.testng.annotations.*', '@Test(groups = "Slow")'],
])('%s tests can be chosen by tag', async (_name, library, imports, slow) => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`java.dependencies.testImplementation('${library}');
      java.tasks.test.configure((task) => task[project.providers.property('how').get()].add('Slow'));`),
    'src/test/java/Slow.java': 'interface Slow {}',
    'src/test/java/ATest.java': `import ${imports}; public class ATest {\n@Test public void quick() {}\n${slow} public void slow() { throw new IllegalStateException("too slow"); } }`,
  });
  const ran = () => Object.keys(statuses(suite(build, 'ATest'))).map((name) => name.replace('()', ''));
  await build.succeed('test -Phow=excludeTags');
  expect(ran()).toEqual(['quick']);
  expect((await build.fail('test -Phow=includeTags')).stderr).toContain('too slow\n  at src/test/java/ATest.java:3');
  expect(ran()).toEqual(['slow']);
});

test("a library must suit the release of the source set that uses it, and a tool's only the JDK", async () => {
  const junit6 = "'org.junit.jupiter:junit-jupiter-api:6.1.3'";
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`java.release.set(11);
      java.dependencies.testImplementation(${junit6});
      java.dependencies.annotationProcessor(${junit6});
      java.tasks.compileTestJava.configure((task) => task.release.set(Number(project.providers.property('tests').get())));`),
    'src/main/java/A.java': 'class A {}',
    'src/test/java/ATest.java': jupiterTest('ATest', '@Test void passes() { new A(); }'),
  });
  await build.succeed('dependencies test -Ptests=17');
  expect(statuses(suite(build, 'ATest'))).toEqual({ 'passes()': 'passed' });
  expect((await build.fail('test -Ptests=16')).stderr).toContain('needs Java 17, but the project is built for Java 16');
});

test('forks run side by side, a timeout stops them, and --fail-fast ends at the first failure', async () => {
  // Each of the two passes only once the other has started.
  const meeting = (own, other) =>
    jupiterTest(
      `${own}Test`,
      `@Test void meets() throws Exception { new java.io.File("build/${own}").mkdir(); while (!new java.io.File("build/${other}").exists()) Thread.sleep(20); }`,
    );
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`${JUPITER} java.tasks.test.configure((task) => {
      task.maxParallelForks.set(project.providers.property('forks').map(Number).orElse(1));
      task.timeoutSeconds.set(project.providers.property('seconds').map(Number));
    });`),
    'src/test/java/ATest.java': meeting('A', 'B'),
    'src/test/java/BTest.java': meeting('B', 'A'),
  });
  const jdk = watchJdk(build);
  expect((await build.fail('test -Pseconds=2 --no-daemon')).stderr).toContain('The limit of 2 s was reached');
  expect(jdk.started().filter(isRunning)).toEqual([]);
  await build.succeed('clean test -Pforks=2');
  expect(fs.readdirSync(build.path(RESULTS)).sort()).toEqual(['TEST-ATest.xml', 'TEST-BTest.xml']);

  build.write({
    'src/test/java/CTest.java': jupiterTest('CTest', '@RepeatedTest(5) void fails() { Assertions.fail(); }'),
  });
  expect((await build.fail('test --tests CTest --fail-fast')).stderr).toContain('1 of 1 test failed.');
});

test('a further test suite has its own dependencies, and --debug-jvm waits for a debugger', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`const tools = java.sourceSets.create('tools');
      const integration = java.sourceSets.createTests('integrationTest');
      integration.dependencies.implementation('junit:junit:4.13.2', tools.output);
      java.tasks.check.configure((check) => check.dependsOn(integration.tasks.test));`),
    'src/main/java/Main.java': 'class Main {}',
    'src/tools/java/Tool.java': 'class Tool {}',
    'src/integrationTest/java/WholeTest.java':
      'public class WholeTest { @org.junit.Test public void sees() { new Main(); new Tool(); } }',
  });
  expect((await build.succeed('check')).tasks).toMatchObject({
    ':compileToolsJava': 'executed',
    ':integrationTest': 'executed',
    ':test': 'NO-SOURCE',
  });
  expect(build.read('build/test-results/integrationTest/TEST-WholeTest.xml')).toContain('tests="1"');

  const debugging = build.start('integrationTest --debug-jvm');
  await debugging.shows('Listening for transport dt_socket at address: 5005');
  debugging.child.kill('SIGINT');
  expect((await debugging.done).code).toBe(130);
});

test("a failure is shown with the user's frames while the other tests still run", async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(JUPITER),
    'src/main/java/Main.java': 'class Main { static void work() { throw new IllegalStateException("not ready"); } }',
    'src/test/java/ATest.java': jupiterTest(
      'ATest',
      '@Test void fails() { Main.work(); }\n@AfterAll static void waits() throws Exception { while (!new java.io.File("go").exists()) Thread.sleep(20); }',
    ),
  });
  const running = build.start('test --strict', { env: { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: build.base } });
  const frames = `  at ${build.path('src/main/java/Main.java')}:1\n  at ${build.path('src/test/java/ATest.java')}:2\n`;
  await running.shows(`ATest > fails() FAILED\njava.lang.IllegalStateException: not ready\n${frames}`);
  build.write({ go: '' });
  expect((await running.done).stderr).toMatch(/1 of 1 test failed.*Main.java:1.*Called from here.*ATest.java:2/s);
  expect(running.seen.stdout.match(/^::.*/gm)).toEqual([
    '::error file=demo/src/main/java/Main.java,line=1,title=ATest > fails()::java.lang.IllegalStateException: not ready',
  ]);
});
