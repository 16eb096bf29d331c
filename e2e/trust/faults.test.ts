import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { daemonsIn, hasEnded, withDaemonsPaused } from '../support/daemons.ts';
import { treeOf } from '../support/on-disk.ts';
import { isRunning } from '../support/processes.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, script, Workspace } from '../support/workspace.ts';

const EXEC = "import { Exec } from '@treadle/plugin-base';";
const appears = (build, name) =>
  expect.poll(() => build.exists(name) && build.read(name), { timeout: 60_000 }).toMatch(/\n$/);

/** `slow` writes its process ids, and then half of its output, and waits for the file `go`. */
const gated = (prelude = '') =>
  new Workspace({
    'build.treadle.ts': script(
      `const quick = tasks.register('quick', (task) => {
        task.outputs.file('build/quick');
        task.doLast(() => project.file('build/quick').writeText('quick'));
      });
      tasks.register('slow', Exec, (task) => {
        task.dependsOn(quick).commandLine('sh', 'slow.sh');
        task.outputs.dir('build/slow');
        task.outputs.cacheIf(() => true);
      });`,
      EXEC,
    ),
    'slow.sh': `${prelude}
      (while [ ! -e go ]; do sleep 0.05; done) &
      echo half > build/slow/part-$$
      echo $$ $! > pids
      wait
      rm build/slow/part-$$
      echo whole >> build/slow/result`,
  });
const pidsOf = (build) => build.read('pids').trim().split(' ').map(Number);

describe('Ctrl-C', () => {
  test.each([
    ['from a terminal', '', ({ killGroup }) => killGroup('SIGINT')],
    ['sent to the command alone', '', ({ child }) => child.kill('SIGINT')],
    ['when the children ignore it', "trap '' INT TERM", ({ child }) => child.kill('SIGINT')],
  ])('%s ends with 130, stops the children, and keeps finished work', async (_name, prelude, interrupt) => {
    const build = gated(prelude);
    const running = build.start('slow');
    await appears(build, 'pids');
    interrupt(running);
    const { code, stderr } = await running.done;
    expect(code).toBe(130);
    expect(stderr).toMatch(/^\nBUILD INTERRUPTED in /);
    for (const pid of pidsOf(build)) await hasEnded(pid);

    expect((await build.write({ go: '' }).succeed('slow')).tasks).toEqual({
      ':quick': 'UP-TO-DATE',
      ':slow': 'executed',
    });
    expect(treeOf(fs, build.path('build/slow'))).toEqual({ result: 'whole\n' });
  });

  test('does not wait for an action that goes on for ever', async () => {
    const build = new Workspace({
      'build.treadle.ts': script(
        "tasks.register('t', (task) => task.doLast(() => new Promise(() => setInterval(() => console.log('tick'), 20))));",
      ),
    });
    const running = build.start('t');
    await running.shows('tick');
    running.child.kill('SIGINT');
    expect((await running.done).code).toBe(130);
  });

  test.each([
    ['on its own', "await new Promise((done) => exec('sh slow.sh', done));", ({ child }) => child.kill('SIGINT')],
    [
      'and waits for, hiding its failure',
      "spawnSync('sh', ['-c', 'echo $$ > pids; sleep 200']);",
      ({ killGroup }) => killGroup('SIGINT'),
    ],
  ])(
    'stops a process that an action starts %s, and the task does not count as done',
    async (_name, action, interrupt) => {
      const build = gated().write({
        'build.treadle.ts': script(
          `tasks.register('t', (task) => task.doLast(async () => { if (!existsSync('go')) { ${action} } }).outputs.dir('build/slow'));`,
          "import { exec, spawnSync } from 'node:child_process'; import { existsSync } from 'node:fs';",
        ),
      });
      const running = build.start('t');
      await appears(build, 'pids');
      interrupt(running);
      expect((await running.done).code).toBe(130);
      for (const pid of pidsOf(build)) await hasEnded(pid);
      expect((await build.write({ go: '' }).succeed('t')).tasks).toEqual({ ':t': 'executed' });
    },
  );

  test.each([
    ['--no-daemon', 0],
    ['--daemon', 1],
  ])('with %s stops the JVMs, but for %i that is idle', async (flag, spared) => {
    const build = new Workspace({
      'build.treadle.ts': libraryScript("java.dependencies.testImplementation('junit:junit:4.13.2');"),
      'src/test/java/SlowTest.java': `public class SlowTest { @org.junit.Test public void waits() throws Exception {
        java.nio.file.Files.writeString(java.nio.file.Path.of("started"), "\\n"); Thread.sleep(200_000); } }`,
    });
    const jdk = watchJdk(build);
    const running = build.start(['test', flag]);
    await appears(build, 'started');
    running.child.kill('SIGINT');
    expect((await running.done).code).toBe(130);
    expect(jdk.started().length).toBeGreaterThan(1);
    await hasEnded(jdk.started().at(-1));
    expect(jdk.started().filter(isRunning)).toHaveLength(spared);
  });
});

describe('two builds in one tree', () => {
  test('take turns, and the second says so', async () => {
    const build = gated();
    const first = build.start('slow');
    await appears(build, 'pids');
    const second = build.start('slow');
    await second.shows('Waiting for another build in this folder to finish');
    await build.succeed('tasks');
    build.write({ go: '' });
    expect((await first.done).code).toBe(0);
    expect((await second.done).tasks).toEqual({ ':quick': 'UP-TO-DATE', ':slow': 'UP-TO-DATE' });
  });

  test('that start together run each task once', async () => {
    const build = gated().write({ go: '' });
    const results = await Promise.all([1, 2, 3, 4].map(() => build.succeed('slow --no-build-cache')));
    expect(results.map(({ tasks }) => tasks[':slow']).sort()).toEqual([
      'UP-TO-DATE',
      'UP-TO-DATE',
      'UP-TO-DATE',
      'executed',
    ]);
  });

  test("a dead holder's lock is taken over, and what it left half done goes", async () => {
    const build = gated();
    const first = build.start('slow');
    await appears(build, 'pids');
    first.killGroup();
    await first.done;
    expect((await build.write({ go: '' }).succeed('slow')).stderr).toBe('');
    expect(treeOf(fs, build.path('build/slow'))).toEqual({ result: 'whole\n' });
  });

  test.each(['--no-daemon', '--daemon'])('a child that outlived a build with %s is waited for', async (flag) => {
    const build = gated();
    const first = build.start(['slow', flag]);
    await appears(build, 'pids');
    await expect.poll(() => fs.readdirSync(build.path('.treadle/locks'))).toHaveLength(2);
    // Neither the client nor the daemon gets the chance to tidy up after the other.
    first.child.kill('SIGSTOP');
    for (const { pid } of [...daemonsIn(build.home), first.child]) process.kill(pid, 'SIGKILL');
    await first.done;
    const second = build.start('slow');
    await second.shows(`(process ${pidsOf(build)[0]})`);
    build.write({ go: '' });
    expect((await second.done).code).toBe(0);
    expect(treeOf(fs, build.path('build/slow'))).toEqual({ result: 'whole\n' });
  });

  test('a program that goes on running does not hold the lock', async () => {
    const build = gated();
    build.edit('build.treadle.ts', "task.outputs.dir('build/slow');", '').write({ 'build/slow/keep': '' });
    const server = build.start('slow');
    await appears(build, 'pids');
    expect((await build.succeed('quick --rerun')).stderr).toBe('');
    build.write({ go: '' });
    expect((await server.done).code).toBe(0);
  });
});

describe('an action', () => {
  const withAction = (action) =>
    new Workspace({
      'build.treadle.ts': script(`tasks.register('other', (task) => task.doLast(() => {}));
        tasks.register('culprit', (task) => {
          task.outputs.file('build/out');
          task.outputs.cacheIf(() => true);
          task.doLast(() => project.file('build/out').writeText('text'));
          task.doLast(${action});
        });`),
    });

  test.each([
    ['never settles', '() => new Promise(() => {})', "Task ':culprit' waits for a promise that can never settle."],
    [
      'calls process.exit',
      '() => process.exit(0)',
      "Task ':culprit' called process.exit(0).\n  at build.treadle.ts:8:",
    ],
    ['hides its process.exit', '() => { try { process.exit(); } catch {} }', 'called process.exit().'],
    [
      'throws from a callback',
      "() => new Promise(() => setTimeout(() => { throw new Error('Escaped.'); }))",
      'Escaped.\n  at build.treadle.ts:8:',
    ],
    [
      'throws after it returned',
      "() => { setTimeout(() => { throw new Error('Late.'); }, 200); }",
      'Late.\n  at build.treadle.ts:8:',
    ],
    [
      'forgets a promise that fails',
      "() => { Promise.reject(new Error('Forgotten.')); }",
      'Forgotten.\n  at build.treadle.ts:8:',
    ],
    ['exits after it returned', '() => { setTimeout(() => process.exit(0), 200); }', 'called process.exit(0).'],
    ['throws something that is no error', '() => { throw { code: 7 }; }', 'Something threw { code: 7 }.'],
  ])('that %s fails its task by name, and is not remembered as done', async (_name, action, message) => {
    const build = withAction(action);
    for (const _attempt of [1, 2]) {
      const { stderr, tasks } = await build.fail('culprit other --continue');
      expect(stderr.match(/^FAILURE.*/gm)).toEqual(["FAILURE: Task ':culprit' failed."]);
      expect(stderr).toContain(message);
      expect(tasks).toEqual({ ':culprit': 'FAILED', ':other': 'executed' });
    }
  });

  test('that never settles is noticed beside an idle JVM too', async () => {
    const build = new Workspace({
      'build.treadle.ts': libraryScript(
        'java.tasks.compileJava.configure((task) => task.doLast(() => new Promise(() => {})));',
      ),
      'src/main/java/A.java': 'class A {}',
    });
    expect((await build.fail('compileJava')).stderr).toContain('can never settle');
  });

  test('that leaves an interval behind does not keep the build from ending', async () => {
    await withAction('() => { setInterval(() => {}, 1000); }').succeed('culprit');
  });
});

test.each([
  ['await new Promise(() => {});', 'A build script waits for a promise that can never settle.'],
  ['process.exit(0);', 'A build script called process.exit(0).'],
])('a script with %s fails the build', async (body, message) => {
  const build = new Workspace({ 'build.treadle.ts': script(body).replace('(project)', 'async (project)') });
  expect((await build.fail('help')).stderr).toContain(message);
});

describe('with .treadle and $TREADLE_HOME', () => {
  const eachFile = (change) => (folder) => {
    for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) change(`${entry.parentPath}/${entry.name}`);
    }
  };
  const replaceWith = (create) => (path) => {
    fs.rmSync(path, { recursive: true });
    create(path);
  };

  test.each([
    ['deleted', replaceWith(() => {})],
    ['replaced by a file', replaceWith((path) => fs.writeFileSync(path, 'x'))],
    ['cut short', eachFile((file) => fs.truncateSync(file, fs.statSync(file).size >> 1))],
    [
      'changed in one letter',
      eachFile((file) => fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace(/e([^e]*)$/, 'a$1'), 'latin1')),
    ],
    [
      'of a later version',
      eachFile((file) => fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace(' 1 ', ' 2 '), 'latin1')),
    ],
    ['full of folders in place of files', eachFile(replaceWith(fs.mkdirSync))],
  ])('%s, the next build is right', async (_name, damage) => {
    const build = new Workspace(
      {
        'build.treadle.ts': libraryScript(),
        'src/main/java/A.java': 'class A {}',
        'src/main/java/Gone.java': 'class Gone {}',
      },
      { sharedDownloads: false },
    );
    await build.succeed('jar');
    build.remove('src/main/java/Gone.java');
    await build.succeed('jar');
    build.write({ 'src/main/java/Gone.java': 'class Gone {}' }).remove('src/main/java/A.java');
    withDaemonsPaused(build.home, () => {
      damage(build.path('.treadle'));
      damage(build.home);
    });

    await build.succeed('jar');
    expect(build.entries('build/libs/demo.jar').slice(2)).toEqual(['Gone.class']);
    expect((await build.succeed('jar')).stdout).toContain('2 actionable tasks: 2 up-to-date');
  });
});
