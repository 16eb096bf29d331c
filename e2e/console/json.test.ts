import { describe, expect, test } from 'vitest';
import { read } from '../docs/pages.ts';
import { script, Workspace } from '../support/workspace.ts';

const SLOW = 'echo unread; echo waiting >&2; until [ -e go ]; do sleep 0.05; done; touch done';
const SCRIPT = script(
  `console.log('configuring');
  tasks.register('noisy', (task) => task.doLast(async () => {
    execSync('echo inherited', { stdio: 'inherit' });
    writeSync(1, 'descriptor\\n');
    process.stdout.write('no end \\u2028');
    await project.exec({ command: 'cat', inheritInput: true });
    task.reportProgress({ message: 'half', done: 1, total: 2 });
    project.context.reportDownload({ name: 'a.jar', bytes: 5, totalBytes: 5, isComplete: true });
    const location = { file: project.file('a, b.txt').path, line: 2, column: 3 };
    task.reportTest({ suite: 'S', name: 'n', outcome: 'failed', durationMs: 1, message: 'Wrong.', location });
    task.reportProblem({ code: 'odd', message: 'Odd.', location }, 'warning');
  }));
  tasks.register('broken', (task) => task.dependsOn('noisy').doLast(() => { throw new Error('Broken.'); }));
  tasks.register('slow', (task) => task.doLast(() => project.exec({ command: 'sh', args: ['-c', '${SLOW}'] })));
  tasks.register('endless', (task) => {
    task.restartsOnChange = true;
    task.inputs.file('input');
    task.doLast(() => project.exec({ command: 'sh', args: ['-c', 'while echo more; do sleep 0.05; done'] }));
  });`,
  "import { execSync } from 'node:child_process'; import { writeSync } from 'node:fs';",
);

/** The members of each type, as the manual has them. */
const DOCUMENTED = new Map(
  [...read('docs/console.md').matchAll(/^\| `([a-z-]+)` +\|([`\w?, ]*)\|.*\|$/gm)].map(([, type, members]) => [
    type,
    members.match(/[\w?]+/g) ?? [],
  ]),
);

/** Also holds each event against the manual. */
function eventsIn(stdout) {
  expect(stdout).toMatch(/^(\{.*\}\n)+$/);
  const lines = stdout.trimEnd().split('\n');
  return lines.map((line) => {
    const { version, time, type, ...members } = JSON.parse(line);
    expect({ version, time }).toEqual({ version: 1, time: new Date(time).toISOString() });
    const expected = DOCUMENTED.get(type).filter((name) => !name.endsWith('?') || name.slice(0, -1) in members);
    expect(Object.keys(members).sort()).toEqual(expected.map((name) => name.replace('?', '')).sort());
    return { type, ...members };
  });
}

const create = () => new Workspace({ 'build.treadle.ts': SCRIPT, input: '1' });

describe.each(['--daemon', '--no-daemon'])('with %s', (flag) => {
  test('--json has standard output to itself', async () => {
    const build = create();
    const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: build.base };
    const { stdout, stderr } = await build.fail(`broken --json --console=rich ${flag}`, { input: 'typed', env });
    const location = { file: build.path('a, b.txt'), line: 2, column: 3 };
    expect(eventsIn(stdout)).toMatchObject([
      { type: 'build-started', rootDirectory: build.root },
      { type: 'output', level: 'quiet', text: 'configuring\n' },
      { type: 'planned', tasks: [{ path: ':noisy' }, { path: ':broken' }] },
      { type: 'task-started', task: ':noisy' },
      { type: 'output', task: ':noisy', text: 'no end \u2028' },
      { type: 'output', task: ':noisy', text: 'typed' },
      { type: 'progress', message: 'half', done: 1, total: 2 },
      { type: 'download', task: ':noisy', name: 'a.jar', complete: true },
      { type: 'test-finished', outcome: 'failed', message: 'Wrong.', location },
      { type: 'problem', severity: 'warning', problem: { code: 'odd', location, notes: [] } },
      { type: 'task-finished', task: ':noisy', outcome: 'executed' },
      { type: 'task-started', task: ':broken' },
      { type: 'failure', task: ':broken', problem: { code: 'thrown', message: 'Broken.', location: { line: 15 } } },
      { type: 'task-finished', task: ':broken', outcome: 'failed' },
      { type: 'build-finished', result: 'failure', counts: { executed: 2, fromCache: 0, upToDate: 0 } },
    ]);
    expect(stderr.replace(/col=\d\d/, 'col=N').split('\n')).toEqual([
      'inherited',
      'descriptor',
      '::error file=demo/a%2C b.txt,line=2,col=3,title=S > n::Wrong.',
      '::error file=demo/build.treadle.ts,line=15,col=N,title=Task %3Abroken failed::Broken.',
      '::warning file=demo/a%2C b.txt,line=2,col=3,title=Task %3Anoisy::Odd.',
      '',
    ]);
  });

  test('--json tells a restart from Ctrl-C', async () => {
    const build = create();
    const running = build.start(`endless -t --json ${flag}`);
    await running.shows('more');
    build.save({ input: '2' });
    await expect.poll(() => running.seen.stdout, { timeout: 60_000 }).toMatch(/"changed".*more/s);
    running.child.kill('SIGINT');
    const { code, stdout, stderr } = await running.done;
    const round = ['build-started', 'planned', 'task-started', 'stopped'];
    const events = eventsIn(stdout).filter(({ type }) => type !== 'output');
    expect({ code, stderr, events: events.map(({ type, outcome, result }) => outcome ?? result ?? type) }).toEqual({
      code: 130,
      stderr: '',
      events: [...round, 'superseded', 'changed', ...round, 'interrupted'],
    });
  });

  test.each(flag === '--daemon' ? ['--console=plain', '-t'] : ['--console=plain', '--json'])(
    'a closed pipe ends an endless build quietly, with %s',
    async (mode) => {
      const running = create().start(`endless ${mode} ${flag}`);
      await running.shows('more');
      running.child.stdout.destroy();
      expect(await running.done).toMatchObject({ code: 141, stderr: '' });
    },
  );
});

test('a closed pipe lets any other build finish', async () => {
  const build = create();
  const running = build.start('slow');
  running.child.stdout.destroy();
  // The task's heading goes before this, into the closed pipe.
  await running.shows('waiting');
  build.write({ go: '' });
  expect(await running.done).toMatchObject({ code: 0, stderr: 'waiting\n' });
  expect(build.exists('done')).toBe(true);
});

test.each([
  ['--bogus --json', 'bad-flag'],
  ['--json init', 'bad-flag'],
  ['--json -p nowhere', 'no-build'],
  ['--json nosuchtask', 'unknown-task'],
])("'%s' is a usage error in JSON", async (args, code) => {
  const { stdout, stderr } = await create().fail(`${args} --no-daemon`, { code: 2 });
  expect(stderr).toBe('');
  expect(eventsIn(stdout).filter(({ type }) => type !== 'output')).toMatchObject([
    { type: 'build-started' },
    { type: 'failure', problem: { code } },
    { type: 'build-finished', result: 'usage-error' },
  ]);
});
