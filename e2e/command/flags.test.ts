import { describe, expect, test } from 'vitest';
import { script, settings, TREADLE, Workspace } from '../support/workspace.ts';

const GREETER = script(`
  const write = tasks.register('write', (task) => {
    task.group = 'demo';
    task.description = 'Writes a greeting.';
    task.inputs.property('who', project.providers.property('who').orElse('nobody'));
    task.outputs.file('build/greeting.txt');
    task.doLast(() => project.file('build/greeting.txt').writeText(task.inputs.properties.who));
  });
  tasks.register('sayHello', (task) => task.dependsOn(write).doLast(() => {
    console.log('printed in ' + project.path);
    task.logger.lifecycle('at lifecycle');
    task.logger.info('at info');
    console.error('at error');
  }));
  tasks.register('boom', (task) => task.doLast(() => { throw new Error('It broke.'); }));`);

const workspace = () =>
  new Workspace({
    'settings.treadle.ts': settings('app', 'libs/*'),
    'app/build.treadle.ts': GREETER,
    'libs/util/build.treadle.ts': GREETER,
    'libs/empty/notes.txt': '',
  });

describe('selecting tasks', () => {
  test('a name reaches the current project and all below it, and a path one task', async () => {
    const build = workspace();
    const planned = async (args, options) => (await build.succeed(`-m -q ${args}`, options)).stdout.match(/^\S+/gm);
    expect(await planned('write')).toEqual([':app:write', ':libs:util:write']);
    expect(await planned('write -p libs')).toEqual([':libs:util:write']);
    expect(await planned('write :app:write', { cwd: 'libs/util' })).toEqual([':libs:util:write', ':app:write']);
    expect(await planned('l:u:sH')).toEqual([':libs:util:write', ':libs:util:sayHello']);
    expect(await planned('sayHello -x :app:write')).toEqual([
      ':app:sayHello',
      ':libs:util:write',
      ':libs:util:sayHello',
    ]);
  });

  test('-m runs nothing', async () => {
    const build = workspace();
    expect((await build.succeed(':app:sayHello --dry-run')).stdout).toMatch(
      /^:app:write SKIPPED\n:app:sayHello SKIPPED\n\nBUILD SUCCESSFUL in \w+\n$/,
    );
    expect(build.exists('app/build')).toBe(false);
  });
});

test('-P sets a value, and --rerun-tasks and --rerun force a run', async () => {
  const build = workspace();
  const outcome = async (args) => (await build.succeed(`:app:write ${args}`)).tasks[':app:write'];
  expect(await outcome('-Pwho=a=b')).toBe('executed');
  expect(build.read('app/build/greeting.txt')).toBe('a=b');
  expect(await outcome('-P who=a=b')).toBe('UP-TO-DATE');
  expect(await outcome('-Pwho=a=b --rerun-tasks')).toBe('executed');
  expect(await outcome('--rerun -Pwho=a=b')).toBe('executed');
});

test('-q and -i choose how much is shown', async () => {
  const build = workspace();
  expect(await build.succeed(':app:sayHello -q')).toMatchObject({ stdout: 'printed in :app\n', stderr: 'at error\n' });
  expect((await build.succeed(':app:sayHello')).stdout).toContain('printed in :app\nat lifecycle\n\nBUILD');
  const { stdout } = await build.succeed(':app:sayHello -i');
  expect(stdout).toContain('at lifecycle\nat info\n');
  expect(stdout).toContain('> Task :app:write UP-TO-DATE\n  Its code, inputs and outputs are unchanged.\n');
});

test('--continue goes on after a failure and reports each', async () => {
  const build = workspace();
  expect((await build.fail('boom write --max-workers 1')).tasks).toEqual({ ':app:boom': 'FAILED' });
  const { stdout, stderr } = await build.fail('boom write --continue --max-workers=1');
  expect(stderr.match(/It broke\.\n/g)).toHaveLength(2);
  expect(stdout).toContain('4 actionable tasks: 4 executed');
});

test('tasks, projects and help describe the build', async () => {
  const build = workspace();
  const { stdout } = await build.succeed('-q tasks');
  expect(stdout).toContain('Demo tasks\n----------\nwrite - Writes a greeting.\n');
  expect(stdout).not.toContain('boom');
  expect((await build.succeed('-q tasks --all')).stdout).toContain(
    'Other tasks\n-----------\napp:boom\napp:sayHello\nlibs:util:boom',
  );
  expect((await build.succeed('-q projects')).stdout).toBe(`Root project 'demo'
+--- Project ':app'
\\--- Project ':libs'
     +--- Project ':libs:empty'
     \\--- Project ':libs:util'
`);
  const help = (await build.succeed('-q help --task write')).stdout;
  expect(help).toContain('Paths\n     :app:write\n     :libs:util:write\n');
  expect(help).toContain('Description\n     Writes a greeting.');
  expect((await build.succeed([])).stdout).toContain('> Task :help\nWelcome to Treadle.');
});

test('--help and --version need no build', async () => {
  const nowhere = new Workspace();
  expect((await nowhere.succeed('--help')).stdout).toMatch(/^Usage: treadle.*--max-workers <n>/s);
  expect((await nowhere.succeed('--version')).stdout).toMatch(/^Treadle \d+\.\d+\.\d+\n$/);
  expect((await nowhere.fail('build', { code: 2 })).stderr).toContain('There is no build.treadle.ts');
});

test.each([
  ['--ofline', "Unknown flag '--ofline'.\n  Did you mean '--offline'?"],
  ['write --ofline', "Did you mean '--offline'?"],
  ['write -z', "Unknown flag '-z'."],
  ['write --max-workers 0', "needs a whole number above 0, not '0'"],
  ['write -x', "'--exclude-task' needs a value."],
  ['write -x wirte', "Did you mean 'write'?"],
  ['help --task', "The option '--task' of task ':help' needs a value."],
  ['help --task wirte', "Did you mean 'write'?"],
  [':write', "Did you mean ':app:write'?"],
  [':apq:write', "Project 'apq' was not found in root project 'demo'.\n  Did you mean 'app'?"],
  ['write -p nowhere', 'There is no folder'],
])('wrong usage ends with 2: %s', async (args, message) => {
  expect((await workspace().fail(args, { code: 2 })).stderr).toContain(message);
});

test('parallel tasks overlap, and their output stays apart', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(`
      // Each task speaks only after the other has, so neither can end unless both run at once.
      let turn = 0;
      for (const [index, name] of ['ping', 'pong'].entries()) {
        tasks.register(name, (task) => task.doLast(async () => {
          for (const round of [1, 2, 3]) {
            while (turn % 2 !== index) await new Promise((resolve) => setTimeout(resolve, 5));
            if (round === 1) console.log(name, round);
            if (round === 2) process.stdout.write(name + ' 2\\n');
            if (round === 3) await project.exec({ command: 'echo', args: [name, '3'] });
            turn++;
          }
        }));
      }`),
  });
  const { stdout } = await build.succeed('ping pong --max-workers 2');
  expect(stdout).toContain('> Task :ping\nping 1\nping 2\nping 3\n');
  expect(stdout).toContain('> Task :pong\npong 1\npong 2\npong 3\n');
});

test('a reader that goes away does not break the build', async () => {
  const build = workspace();
  const command = ['sh', '-c', '"$0" "$@" | true', process.execPath, TREADLE];
  expect((await build.run('write', { command })).stderr).toBe('');
  expect(build.read('libs/util/build/greeting.txt')).toBe('nobody');
});
