import { once } from 'node:events';
import fs from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { daemonsIn, hasEnded, withDaemonsPaused } from '../support/daemons.ts';
import { isRunning } from '../support/processes.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, script, Workspace } from '../support/workspace.ts';

const TASKS = `tasks.register('pid', (task) => task.doLast(() => console.log(String(process.pid))));
  tasks.register('wait', (task) => task.doLast(() => new Promise(() => setInterval(() => console.log('waiting'), 50))));
  tasks.register('spin', (task) => task.doLast(() => { writeSync(1, 'spinning'); for (;;); }));`;
const IMPORTS = "import { writeSync } from 'node:fs';";
const setUp = (options = {}) => new Workspace({ 'build.treadle.ts': script(TASKS, IMPORTS) }, options);
const pidOf = async (build, options = {}) => {
  const { stdout, stderr } = await build.succeed('-q pid', options);
  expect(stderr).toBe('');
  return Number(stdout);
};

/** A Java build whose daemon and JVM are running. */
async function warmJava(options = {}) {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(TASKS, IMPORTS),
    'src/main/java/A.java': 'class A {}',
  });
  const jdk = watchJdk(build);
  // The build names its daemon, since one with a short idle time may have left before its record is read.
  const running = build.start('-q compileJava pid', options);
  const { code, stdout, output } = await running.done;
  expect(code, output).toBe(0);
  expect(Number(stdout)).not.toBe(running.child.pid);
  const recompile = () => build.succeed('compileJava --rerun', options);
  return { build, jdk, recompile, processes: [Number(stdout), ...jdk.started()] };
}

test('one daemon and one JVM serve build after build, until --stop', async () => {
  const { build, jdk, recompile, processes } = await warmJava();
  await recompile();
  expect(jdk.started()).toHaveLength(1);
  expect(await pidOf(build, { cwd: 'src' })).toBe(processes[0]);
  expect((await build.succeed('--status')).stdout).toMatch(
    new RegExp(`^PID .*\n${processes[0]} +idle +${build.root}\n$`),
  );

  expect((await build.succeed('--stop')).stdout).toBe('1 daemon stopped.\n');
  expect(processes.filter(isRunning)).toEqual([]);
  expect(fs.readdirSync(join(build.home, 'daemons'))).toEqual([expect.stringMatching(/^client-.*\.code$/)]);
  expect((await build.succeed('--status')).stdout).toBe('No daemon is running.\n');
});

test.each([
  ['--no-daemon', 'compileJava --no-daemon', {}],
  ['TREADLE_DAEMON=off', 'compileJava', { TREADLE_DAEMON: 'off' }],
])('%s leaves nothing running', async (_name, args, env) => {
  const build = new Workspace({ 'build.treadle.ts': libraryScript(), 'src/main/java/A.java': 'class A {}' });
  const jdk = watchJdk(build);
  await build.succeed(args, { env });
  expect(jdk.started().map(isRunning)).toEqual([false]);
  expect(daemonsIn(build.home)).toEqual([]);
});

describe('the daemon and its JVM leave', () => {
  test('when idle', async () => {
    const { processes } = await warmJava({ env: { TREADLE_DAEMON_IDLE_SECONDS: '2' } });
    for (const pid of processes) await hasEnded(pid);
  });

  test.each(['root', 'home'])('when the %s folder is gone, and do not bring it back', async (folder) => {
    const { build, processes } = await warmJava();
    withDaemonsPaused(build.home, () => fs.rmSync(build[folder], { recursive: true }));
    for (const pid of processes) await hasEnded(pid);
    expect(fs.existsSync(build[folder])).toBe(false);
  });
});

describe('is replaced unnoticed', () => {
  test.each([
    ['a dead daemon', 'SIGKILL'],
    ['a hung daemon', 'SIGSTOP'],
  ])('%s', async (_name, signal) => {
    const build = setUp();
    const first = await pidOf(build);
    process.kill(first, signal);
    const second = await pidOf(build);
    expect(second).not.toBe(first);
    await hasEnded(first);
    expect(daemonsIn(build.home).map(({ pid }) => pid)).toEqual([second]);
  });

  test.each([
    ['a dead JVM', 'SIGKILL'],
    ['a hung JVM', 'SIGSTOP'],
  ])('%s', async (_name, signal) => {
    const { jdk, recompile, processes } = await warmJava();
    process.kill(processes[1], signal);
    expect((await recompile()).stderr).toBe('');
    expect(jdk.started().map(isRunning)).toEqual([false, true]);
  });

  test('a JVM that was started with other variables', async () => {
    const { build, jdk } = await warmJava();
    await build.succeed('compileJava --rerun', { env: { ORDINARY: 'yes' } });
    expect(jdk.started()).toHaveLength(1);
    await build.succeed('compileJava --rerun', { env: { TZ: 'Asia/Tokyo' } });
    expect(jdk.started()).toHaveLength(2);
  });
});

test("in a pause javac's classes are archived, and a damaged archive does no harm", async () => {
  const { build, recompile } = await warmJava();
  const folder = join(build.home, 'jvm');
  const archives = () => (fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.jsa')) : []);
  await expect.poll(archives, { timeout: 60_000 }).toHaveLength(1);
  const archive = join(folder, archives()[0]);

  await build.succeed('--stop');
  const log = join(build.base, 'classes.log');
  await build.succeed('compileJava --rerun', { env: { JDK_JAVA_OPTIONS: `-Xlog:class+load:file=${log}` } });
  expect(fs.readFileSync(log, 'utf8')).toMatch(/javac\.main\.JavaCompiler source: shared objects file/);

  await build.succeed('--stop');
  const damaged = fs.readFileSync(archive).fill(7, 100_000, 2_000_000);
  fs.rmSync(archive);
  fs.writeFileSync(archive, damaged);
  expect((await recompile()).stderr).toBe('');
});

test('a build that finds the daemon busy gets another, and --stop interrupts the first', async () => {
  const build = setUp();
  const first = await pidOf(build);
  const waiting = build.start('wait');
  await waiting.shows('waiting');
  expect(await pidOf(build)).not.toBe(first);
  expect((await build.succeed('--status')).stdout).toMatch(new RegExp(`${first} +busy`));
  expect((await build.succeed('--stop')).stdout).toBe('2 daemons stopped.\n');
  expect((await waiting.done).code).toBe(130);
});

test('Ctrl-C ends even an action in an endless loop', async () => {
  const build = setUp();
  const first = await pidOf(build);
  const running = build.start('spin');
  await running.shows('spinning');
  running.child.kill('SIGINT');
  expect(await running.done).toMatchObject({ code: 130, stderr: '\nBUILD INTERRUPTED\n' });
  await hasEnded(first);
});

test('a daemon that dies during a build fails it, and says so', async () => {
  const build = setUp();
  const pid = await pidOf(build);
  const running = build.start('wait');
  await running.shows('waiting');
  process.kill(pid, 'SIGKILL');
  const { code, stderr } = await running.done;
  expect(code).toBe(1);
  expect(stderr).toContain('The daemon ended in the middle of the build.');
});

test('only its owner can reach it', async () => {
  const build = setUp();
  const folder = join(build.home, 'daemons');
  fs.mkdirSync(folder, { mode: 0o755 });
  const pid = await pidOf(build);
  const [{ stem }] = daemonsIn(build.home);
  expect(fs.statSync(folder).mode & 0o777).toBe(0o700);
  expect(fs.statSync(`${stem}.sock`).isSocket()).toBe(true);

  for (const greeting of ['not JSON', JSON.stringify({ type: 'hello', token: 'wrong', pid: process.pid })]) {
    const socket = connect(`${stem}.sock`);
    socket.resume().write(`${greeting}\n`);
    await once(socket, 'close');
    expect(socket.bytesRead).toBe(0);
  }
  expect(await pidOf(build)).toBe(pid);
});

test('a home whose path is too long for a socket still has a daemon', async () => {
  const build = setUp();
  const env = { TREADLE_HOME: join(build.base, 'long-'.repeat(30)) };
  expect(await pidOf(build, { env })).toBe(await pidOf(build, { env }));
  expect((await build.succeed('--stop', { env })).stdout).toBe('1 daemon stopped.\n');
});
