import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasEnded } from '../support/daemons.ts';
import { isRunning } from '../support/processes.ts';
import { realJdk } from '../support/watched-jdk.ts';
import { script, Workspace } from '../support/workspace.ts';

const SOURCE = 'buildSrc/src/Probe.java';
const PROBE = fs.readFileSync(new URL('Probe.java', import.meta.url), 'utf8');

/** `probe(name, configure)` registers a task that has the worker do what the name starts with, and writes the result. */
function probing(body, { definition = '', source = PROBE, files = {} } = {}) {
  const build = new Workspace({
    [SOURCE]: source,
    'notes.txt': 'one\ntwo three\n',
    'buildSrc/src/probe.ts': `import { CacheableTask, OutputFile, TaskAction } from '@treadle/core';
      import { defineJvmWorker, JvmTask } from '@treadle/jvm';
      const source = new URL('./Probe.java', import.meta.url);
      export const worker = defineJvmWorker('probe', { source, mainClass: 'Probe', ${definition} });
      @CacheableTask export class Probe extends JvmTask {
        @OutputFile readonly result = this.project.objects.fileProperty().convention('build/' + this.name);
        readonly worker = worker.usedBy(this);
        @TaskAction async probe() {
          const file = this.project.file('notes.txt').path;
          const input = { action: /^[a-z]+/.exec(this.name)[0], task: this.name, file, others: ['a', 'b'] };
          const result = await this.worker.run(input, { onProgress: (news) => console.log('progress', String(news)) });
          await this.result.get().writeText(JSON.stringify(result));
        }
      }`,
    'build.treadle.ts': script(
      `const probe = (name, configure) => tasks.register(name, Probe, configure);\n${body}`,
      "import { Probe, worker } from '#buildSrc/probe'; import { toolClasspath } from '@treadle/maven';",
    ),
    ...files,
  });
  const resultOf = (task) => JSON.parse(build.read(`build/${task}`));
  const run = async (task, options) => {
    await build.succeed([task, '--rerun'], options);
    return resultOf(task);
  };
  return { build, run, resultOf };
}

const entryPoint = (expression) => `public class Probe implements treadle.api.JvmWorker {
  public Object run(treadle.api.Request request) throws Exception {
    return java.util.Map.of("pid", ProcessHandle.current().pid(), "value", ${expression});
  }
}`;
const compiledJars = (build) =>
  fs
    .readdirSync(join(build.home, 'jvm-workers'), { recursive: true })
    .filter((name) => name.endsWith('.jar'))
    .map((name) => join(build.home, 'jvm-workers', name));
const eventsIn = ({ stdout }, type) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter((event) => event.type === type);

test('one JVM serves build after build, with the variables of each, until its source is edited', async () => {
  const { build, run, resultOf } = probing("probe('plain'); probe('variable');");
  const { pid } = await run('plain');
  expect(await run('variable', { env: { PROBED: 'new' } })).toEqual({ pid, value: 'new' });
  expect((await build.succeed('plain')).tasks).toEqual({ ':plain': 'UP-TO-DATE' });

  build.edit(SOURCE, '"first"', '"second"');
  expect((await build.succeed('plain --why --strict')).stdout).toContain('Probe.java');
  const edited = resultOf('plain');
  expect(edited.value).toBe('second');
  await hasEnded(pid);

  await build.succeed('--stop');
  expect(isRunning(edited.pid)).toBe(false);
});

test('what a worker prints is the output of its task, and what it reports are its problems', async () => {
  const { build, resultOf } = probing("probe('print'); probe('printAgain'); probe('warn'); probe('report');");
  for (const task of ['print', 'printAgain']) {
    const { stdout, stderr } = await build.succeed(['-q', task], { env: { JAVA_TOOL_OPTIONS: '-Dx=y' } });
    expect(stdout).toBe('{"id":1,"kind":"result"} é\nfrom a pool\nfrom a child\nprogress a,b\nunfinished\n');
    expect(stderr).toBe('to stderr\n');
  }
  expect(resultOf('printAgain').pid).toBe(resultOf('print').pid);

  expect((await build.succeed('warn')).output).toContain('notes.txt:2: warning: Odd.\n');
  const { stderr } = await build.fail('report');
  expect(stderr).toMatch(/probe failed with 2 errors: Wrong\..*Very\..*notes\.txt:2:3.*Also wrong\..*Mend it\./s);
  const problems = eventsIn(await build.run('warn report --rerun-tasks --max-workers 1 --json'), 'problem');
  expect(problems).toMatchObject([
    { task: ':warn', severity: 'warning', problem: { code: 'probe-warning', location: { line: 2 } } },
    { task: ':report', severity: 'error', problem: { message: 'Wrong.', location: { line: 2, column: 3 } } },
    { task: ':report', severity: 'error', problem: { code: 'probe-error', message: 'Also wrong.' } },
  ]);
});

test('a worker that throws, exits or runs out of memory fails its own task only, and its JVM is replaced', async () => {
  const tasks = "for (const name of ['plain', 'throw', 'exit', 'hog', 'waiting']) probe(name);";
  const { build, run } = probing(tasks, { definition: "jvmArgs: ['-Xmx48m']" });
  const { pid } = await run('plain');
  const line = PROBE.split('\n').findIndex((text) => text.includes('"broken"')) + 1;
  const thrown = (await build.fail('throw')).stderr;
  expect(thrown).toMatch(/IllegalStateException: broken.*Caused by: java.lang.Error: deeply/s);
  expect(thrown).toContain(`${SOURCE}:${line}`);
  await hasEnded(pid);

  const exited = await build.fail('exit waiting --continue --max-workers 2');
  expect(exited.tasks).toEqual({ ':exit': 'FAILED', ':waiting': 'executed' });
  expect(exited.stdout).toContain('last words\n');
  expect(exited.stderr).toMatch(/The JVM worker 'probe' ended with exit code 4\..*System\.exit/s);

  expect((await build.fail('hog')).stderr).toMatch(/The JVM worker 'probe' ran out of memory\..*-Xmx/s);
  expect((await run('plain')).value).toBe('first');
});

test('Ctrl-C ends the JVM that is at work, and spares an idle one', async () => {
  const { build, run } = probing("probe('hang'); probe('plain', (task) => task.worker.jvmArgs.add('-Dother'));");
  const idle = await run('plain');
  const running = build.start('hang');
  await expect.poll(() => running.seen.stdout).toMatch(/hanging in \d+\n/);
  running.child.kill('SIGINT');
  expect((await running.done).code).toBe(130);
  await hasEnded(Number(/hanging in (\d+)/.exec(running.seen.stdout)[1]));
  expect((await run('plain')).pid).toBe(idle.pid);
});

describe('requests at the same time', () => {
  test('take turns in one JVM', async () => {
    // The first is held until another JVM has started and answered. One that did not wait its turn has come by then.
    const { build, resultOf } = probing(`probe('count1'); probe('count2');
      probe('plain', (task) => {
        task.worker.jvmArgs.add('-Dother');
        task.doFirst(async () => {
          while (!(await project.file('counting').exists())) await new Promise((go) => setTimeout(go, 20));
        });
      });`);
    await build.succeed('count1 count2 plain --max-workers 3');
    expect(resultOf('count1').value).toBe(1);
    expect(resultOf('count2')).toEqual(resultOf('count1'));
  });

  test('run side by side in a thread-safe worker, each with its own output', async () => {
    const { build } = probing("probe('meet1'); probe('meet2');", { definition: 'threadSafe: true' });
    const output = eventsIn(await build.succeed('meet1 meet2 --max-workers 2 --json'), 'output');
    expect(output.map(({ task, text }) => `${task} ${text.trim()}`).sort()).toEqual([
      ':meet1 output of meet1',
      ':meet2 output of meet2',
    ]);
  });
});

describe('the class path', () => {
  test("is the tool's own, for the context class loader too, and is resolved only when it is needed", async () => {
    const source = entryPoint(`java.util.List.of(
      com.google.gson.Gson.class.getProtectionDomain().getCodeSource().getLocation().getPath().replaceAll(".*/", ""),
      Thread.currentThread().getContextClassLoader().loadClass("com.google.gson.Gson") == com.google.gson.Gson.class,
      ClassLoader.getSystemResource("org/eclipse/aether/RepositorySystem.class") == null,
      ClassLoader.getSystemResource("treadle/worker/Worker.class") == null)`);
    const { build, run } = probing(
      `const version = project.providers.property('gson').orElse('2.8.0');
      const tool = toolClasspath(project, 'gson', version.map((one) => 'com.google.code.gson:gson:' + one));
      probe('plain', (task) => task.worker.classpath.from(tool));`,
      { source },
    );
    expect((await run('plain')).value).toEqual(['gson-2.8.0.jar', true, true, true]);
    await build.succeed('tasks --offline -Pgson=0.0.1');
    const { stderr } = await build.fail('plain --offline -Pgson=0.0.1');
    expect(stderr).toMatch(/com.google.code.gson:gson:0.0.1.*build.treadle.ts:5:.*without --offline/s);

    const starts = join(build.base, 'starts.log');
    const env = { JAVA_TOOL_OPTIONS: `-Xlog:gc:file=${starts}` };
    expect((await build.succeed('plain --offline --no-daemon', { env })).tasks).toEqual({ ':plain': 'UP-TO-DATE' });
    expect(fs.existsSync(starts)).toBe(false);
  });

  test('may hold a jar that is rebuilt at the same path, and may be very long', async () => {
    const tool = 'src/main/java/Tool.java';
    const { build, run } = probing(
      `const java = project.apply('java-library');
      const padding = Array.from({ length: 500 }, (_, index) => 'pad/' + 'x'.repeat(200) + index);
      probe('plain', (task) => task.worker.classpath.from(java.tasks.jar, padding));`,
      {
        source: entryPoint('Tool.version() + Tool.CONSTANT'),
        files: { [tool]: 'class Tool { static final String CONSTANT = "1"; static String version() { return "1"; } }' },
      },
    );
    for (let index = 0; index < 500; index++)
      fs.mkdirSync(build.path(`pad/${'x'.repeat(200)}${index}`), { recursive: true });
    const first = await run('plain');
    expect(first.value).toBe('11');
    expect(await run('plain')).toEqual(first);
    build.write({ [tool]: build.read(tool).replaceAll('1', '2') });
    expect((await run('plain')).value).toBe('22');
    await hasEnded(first.pid);
  });
});

describe('the source', () => {
  test('may use what --add-exports opens, and another collector', async () => {
    const { run } = probing("probe('plain');", {
      definition:
        "jvmArgs: ['--add-exports', 'jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED', '-XX:+UseParallelGC']",
      source: entryPoint('com.sun.tools.javac.util.List.of("javac").head'),
    });
    expect((await run('plain')).value).toBe('javac');
  });

  test('is compiled once for all builds, also by two at once, and again if its jar is damaged', async () => {
    const [one, other] = [probing("probe('plain');"), probing("probe('plain');")];
    const options = { env: { TREADLE_HOME: one.build.home, TREADLE_DAEMON: 'off' } };
    await Promise.all([one.run('plain', options), other.run('plain', options)]);
    const stamps = () => compiledJars(one.build).map((jar) => [jar, fs.statSync(jar).ctimeMs]);
    const before = stamps();
    await other.run('plain', options);
    expect(stamps()).toEqual(before);

    for (const jar of compiledJars(one.build)) fs.truncateSync(jar, 100);
    expect((await one.run('plain', options)).value).toBe('first');
  });

  test('that is wrong, or is used wrongly, gets an error that says where', async () => {
    const { build } = probing(
      `probe('plain');
      probe('flag', (task) => task.worker.jvmArgs.add('-XX:+NoSuchFlag'));
      tasks.register('undeclared', (task) => task.doLast(() => worker.run(project, {})));`,
      { source: entryPoint('missing') },
    );
    const { stderr } = await build.fail('plain');
    expect(stderr).toContain("Compiling the JVM worker 'probe' failed: cannot find symbol");
    expect(stderr).toContain(`${SOURCE}:3:76`);
    expect((await build.fail('undeclared')).stderr).toContain('usedBy(task)');

    build.write({ [SOURCE]: 'public class Probe {}' });
    expect((await build.fail('plain')).stderr).toContain("The mainClass 'Probe' must name a class");
    expect((await build.fail('flag')).stderr).toMatch(/could not start\..*NoSuchFlag/s);
    build.remove(SOURCE);
    expect((await build.fail('plain')).stderr).toContain(`has no Java source at '${build.path(SOURCE)}'`);
    build.edit('buildSrc/src/probe.ts', 'mainClass:', 'treadSafe: true, mainClass:');
    expect((await build.fail('plain')).stderr).toMatch(/no setting 'treadSafe'.*probe.ts:4.*threadSafe/s);
  });
});

test("a worker runs on the task's toolchain, or on a newer JDK if that is too old for it", async () => {
  const tasks = "probe('java8', (task) => task.toolchain.set(8)); probe('java99', (task) => task.toolchain.set(99));";
  const { build, run } = probing(tasks, { source: entryPoint('System.getProperty("jdk", "usual")') });
  // The real JDK under other version numbers, which marks the JVMs that it starts.
  for (const version of [8, 99]) {
    const home = join(build.base, `jdk-${version}`);
    fs.mkdirSync(join(home, 'bin'), { recursive: true });
    fs.writeFileSync(join(home, 'release'), `JAVA_VERSION="${version}"\n`);
    for (const tool of ['java', 'javac', 'jar']) {
      const flag = tool === 'java' ? `-Djdk=${version}` : '';
      const text = `#!/bin/sh\nexec '${join(realJdk(), 'bin', tool)}' ${flag} "$@"\n`;
      fs.writeFileSync(join(home, 'bin', tool), text, { mode: 0o755 });
    }
    build.env[`JAVA_HOME_${version}`] = home;
  }
  expect((await run('java99')).value).toBe('99');
  expect((await run('java8')).value).toBe('usual');
  build.edit('buildSrc/src/probe.ts', 'mainClass:', 'oldestJava: 98, mainClass:');
  expect((await run('java8')).value).toBe('99');
});

test('a worker with a training input starts from an archive of its classes, of which its output shows nothing', async () => {
  const { build, run } = probing("probe('plain');", {
    definition: "trainingInput: {}, jvmArgs: ['--add-exports=java.base/sun.nio.ch=ALL-UNNAMED']",
    source: entryPoint('"trained"'),
  });
  // An archive in the shared folder could push out the one that other tests use.
  const folder = join(build.home, 'jvm');
  fs.rmSync(folder);
  await run('plain');
  const archives = () => (fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.jsa')) : []);
  await expect.poll(archives).toHaveLength(1);

  const log = join(build.base, 'classes.log');
  const env = { JDK_JAVA_OPTIONS: `-Xlog:class+load:file=${log}` };
  expect((await build.succeed('-q plain --rerun', { env })).output).toBe('');
  expect(fs.readFileSync(log, 'utf8')).toContain(' Probe source: shared objects file');
});

describe('warm JVMs end', () => {
  test('when too many are idle, the one that was used longest ago first', async () => {
    const tasks = "for (const name of ['a', 'b', 'c']) probe(name, (task) => task.worker.jvmArgs.add('-D' + name));";
    const { build, run } = probing(tasks);
    build.env.TREADLE_MAX_IDLE_JVMS = '2';
    const [a, b] = [await run('a'), await run('b')];
    await run('a');
    const c = await run('c');
    expect([a, b, c].map(({ pid }) => isRunning(pid))).toEqual([true, false, true]);
  });

  test.each([0, 0.2])('after %d idle seconds', async (seconds) => {
    const { run } = probing("probe('plain');", { definition: `idleSeconds: ${seconds}` });
    await hasEnded((await run('plain')).pid);
    expect((await run('plain')).value).toBe('first');
  });
});
