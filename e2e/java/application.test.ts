import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applicationScript, libraryScript, settings, Workspace } from '../support/workspace.ts';

const ECHO = `package demo;
public class Echo {
  public static void main(String[] args) throws Exception {
    for (String name : new String[] {"a", "b", "c"}) System.out.println(name + "=" + System.getProperty(name));
    System.out.println(String.join("|", args));
    if (args.length > 0 && args[0].equals("read")) System.in.transferTo(System.out);
    if (args.length > 0 && args[0].equals("exit")) System.exit(3);
  }
}`;
const echoApp = (body, options) =>
  new Workspace(
    { 'build.treadle.ts': applicationScript('demo.Echo', body), 'src/main/java/demo/Echo.java': ECHO },
    options,
  );

test('the three distributions hold the same runnable layout', async () => {
  const build = echoApp("project.version.set('1.0'); java.applicationName.set('my-app');").write({
    'src/dist/docs/README': 'read me',
  });
  await build.succeed('installDist assemble');
  const layout = ['', 'docs/', 'docs/README', 'lib/', 'lib/demo-1.0.jar', 'bin/', 'bin/my-app', 'bin/my-app.bat'].map(
    (name) => `my-app-1.0/${name}`,
  );
  expect(build.entries('build/distributions/my-app-1.0.zip')).toEqual(layout);
  expect(build.tool('tar', ['-tf', 'build/distributions/my-app-1.0.tar']).trimEnd().split('\n')).toEqual(layout);

  build.tool('unzip', ['build/distributions/my-app-1.0.zip', '-d', '../zip']);
  build.tool('tar', ['-xf', 'build/distributions/my-app-1.0.tar', '-C', '..']);
  fs.symlinkSync('my-app-1.0/bin/my-app', build.path('../link'));
  for (const start of [
    'build/install/my-app/bin/my-app',
    '../zip/my-app-1.0/bin/my-app',
    '../my-app-1.0/bin/my-app',
    '../link',
  ]) {
    expect(build.tool(build.path(start), ['x y', '', '*'])).toContain('\nx y||*\n');
  }
});

test('a start script passes options in order, finds Java, and passes the exit code on', async () => {
  const build = echoApp("java.applicationDefaultJvmArgs.add('-Da=default', '-Db=default', '-Dc=default');", {
    name: 'myApp',
  });
  await build.succeed('installDist');
  const start = (args, env) => build.tool(build.path('build/install/myApp/bin/myApp'), args, { env });
  expect(start([], { JAVA_OPTS: '-Db="from java" -Dc=java', MY_APP_OPTS: "-Dc='$(touch pwned) *'" })).toBe(
    'a=default\nb=from java\nc=$(touch pwned) *\n\n',
  );
  expect(() => start(['exit'])).toThrow(expect.objectContaining({ status: 3 }));
  expect(() => start([], { JAVA_HOME: '/nowhere' })).toThrow("JAVA_HOME is '/nowhere', but there is no Java there.");
});

test('odd names stay text in every task, archive and script', async () => {
  const name = `it's a $HOME %PATH% [1] (é) 漢字 & \`id\``;
  const value = `"quoted" '$(id)' 100% \\`;
  const build = echoApp(
    `java.applicationDefaultJvmArgs.add(${JSON.stringify(`-Da=${value}`)});
    java.dependencies.testImplementation('junit:junit:4.13.2');
    project.apply('report');`,
    { name },
  ).write({
    [`src/main/resources/${name}/"${name}".txt`]: 'text',
    'src/main/java/demo/漢字.java': 'package demo; class 漢字 {}',
    'src/test/java/ÉTest.java': 'public class ÉTest { @org.junit.Test public void works() {} }',
  });
  const { stdout } = await build.succeed('build installDist run --strict', { env: { LC_ALL: 'C' } });
  expect(stdout).toContain(`a=${value}\n`);
  expect(build.exists('build/test-results/test/TEST-ÉTest.xml')).toBe(true);
  const listed = (archive) => build.tool('jar', ['-tf', archive]).split('\n');
  expect(listed(`build/libs/${name}.jar`)).toEqual(
    expect.arrayContaining([`${name}/"${name}".txt`, 'demo/漢字.class']),
  );
  expect(listed(`build/distributions/${name}.zip`)).toContain(`${name}/lib/${name}.jar`);

  build.tool('tar', ['-xf', `build/distributions/${name}.tar`, '-C', 'build']);
  expect(build.tool(build.path(`build/${name}/bin/${name}`), [])).toContain(`a=${value}\n`);
  const batch = build.read(`build/scripts/${name}.bat`);
  expect(batch).toContain(`"-Da=""quoted"" '$(id)' 100%% \\\\"`);
  expect(batch).toContain(
    `-classpath "%APP_HOME%\\lib\\it's a $HOME %%PATH%% [1] (é) 漢字 & \`id\`.jar" "demo.Echo" %*\r\n`,
  );
  expect(batch).not.toMatch(/[^\r]\n/);

  expect((await build.succeed('clean build')).tasks[':compileJava']).toBe('FROM-CACHE');
});

test('run passes standard input on, takes a very long class path, and fails with the program', async () => {
  const build = echoApp(`java.tasks.run.configure((task) => task.classpath.from(project.fileTree('many')));`);
  build.write(
    Object.fromEntries(Array.from({ length: 700 }, (_, index) => [`many/${'x'.repeat(200)} "${index}.jar`, ''])),
  );
  expect((await build.succeed('-q run --args=read', { input: 'typed' })).stdout).toContain('read\ntyped');
  expect((await build.fail('run --args exit', { code: 3 })).stderr).toContain('demo.Echo ended with exit code 3.');
  expect((await build.fail(['run', '--args', "it's"])).stderr).toContain('A quote in --args is not closed.');
});

test('a fat jar runs on its own, with merged services and a library that was signed', async () => {
  const provider = (name) => ({
    [`${name}/build.treadle.ts`]: libraryScript(),
    [`${name}/src/main/java/${name}/Job.java`]: `package ${name}; public class Job implements Runnable { public void run() { System.out.println("${name}"); } }`,
    [`${name}/src/main/resources/META-INF/services/java.lang.Runnable`]: `${name}.Job`,
    [`${name}/src/main/resources/shared.txt`]: name,
  });
  const build = new Workspace({
    'settings.treadle.ts': settings('one', 'two'),
    'build.treadle.ts': applicationScript(
      'Main',
      "java.dependencies.implementation(':one', project.files('signed.jar'));",
    ),
    'src/main/java/Main.java': `public class Main { public static void main(String[] args) throws Exception {
      java.util.ServiceLoader.load(Runnable.class).forEach(Runnable::run);
      System.out.println(new String(Main.class.getResourceAsStream("/shared.txt").readAllBytes())); } }`,
    ...provider('one'),
    ...provider('two'),
  });
  await build.succeed(':two:jar');
  const store = ['-keystore', '../keys', '-storepass', 'for-tests'];
  build.tool('keytool', ['-genkeypair', '-keyalg', 'EC', '-alias', 'key', '-dname', 'CN=test', ...store]);
  build.tool('jarsigner', [...store, '-signedjar', 'signed.jar', 'two/build/libs/two.jar', 'key']);
  expect(build.entries('signed.jar')).toContain('META-INF/KEY.SF');

  await build.succeed(':fatJar --strict');
  expect(build.tool('java', ['-jar', 'build/libs/demo-all.jar'])).toBe('one\ntwo\none\n');
});
