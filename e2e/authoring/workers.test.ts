import { expect, test } from 'vitest';
import { script, Workspace } from '../support/workspace.ts';

const WORKERS = `import fs from 'node:fs';
import { threadId } from 'node:worker_threads';
import { BuildError, defineWorker } from '@treadle/core';
const define = (id, run) => defineWorker(id, import.meta.url, run);
export const throws = define('throws', () => { throw new TypeError('no good'); });
export const problem = define('problem', () => { throw new BuildError({ code: 'x', message: 'Bad.', hint: 'Mend it.' }); });
export const exits = define('exits', () => process.exit(3));
export const hangs = define('hangs', () => new Promise(() => {}));
export const escapes = define('escapes', () => new Promise(() => setImmediate(() => { throw new Error('escaped'); })));
export const uncopyable = define('uncopyable', () => () => {});
export const hidden = { worker: define('hidden', () => {}) };
export const peeks = define('peeks', (path) => fs.readFileSync(path, 'utf8'));
export const spins = define('spins', () => { console.log('spinning'); for (;;); });
export const writes = define('writes', (path) => { setInterval(() => {}, 1000); fs.writeFileSync(path, 'late'); });
export const facts = define('facts', () => { console.log('word', process.env.WORD); return threadId; });
`;

function buildWith(actions, rest = '') {
  const tasks = Object.entries(actions).map(
    ([name, body]) => `tasks.register('${name}', (task) => task.doLast(async () => { ${body} }));`,
  );
  return new Workspace({
    'workers.ts': WORKERS,
    'build.treadle.ts': script(
      `const run = (...args) => project.runWorker(...args);\n${tasks.join('\n')}\n${rest}`,
      "import * as w from './workers.ts';",
    ),
  });
}

test('each way for a worker to go wrong fails its task, and says where', async () => {
  const expected = {
    throws: 'TypeError: no good\n  at workers.ts:5:',
    problem: 'Bad.\n  at workers.ts:6:',
    exits: "The thread of worker 'exits' ended with code 3",
    hangs: "The thread of worker 'hangs' ended with code 0",
    escapes: 'escaped\n  at workers.ts:9:',
    uncopyable: "The result of worker 'uncopyable' cannot be copied",
    'hidden.worker': "The module exports no worker with the id 'hidden'.",
    peeks: "Task ':peeks' reads 'workers.ts', which it does not declare.",
  };
  const names = Object.keys(expected);
  const build = buildWith(Object.fromEntries(names.map((name) => [name, `await run(w.${name}, 'workers.ts');`])));
  const { code, stderr } = await build.run([...names, '--continue', '--strict']);
  expect(code).toBe(1);
  for (const [name, text] of Object.entries(expected)) expect(stderr).toContain(`Task ':${name}' failed.\n${text}`);
});

test('threads are reused within a build, and nothing of them reaches the next', async () => {
  const build = buildWith(
    {
      many: `const ids = await Promise.all([1, 2, 3, 4, 5].map(() => run(w.facts)));
        console.log('threads', new Set(ids).size, 'main', ids.includes(0));`,
      timeout: `await run(w.spins, 0, { signal: AbortSignal.timeout(50) }).catch(({ name }) => console.log(name));`,
      fails: `await Promise.all([run(w.spins), run(w.throws), run(w.spins)]);`,
      left: `console.log('pid', process.pid, 'left', process.report.getReport().workers.length);`,
    },
    `tasks.register('forgets', (task) => {
      task.outputs.file('build/late');
      task.doLast(() => void run(w.writes, project.file('build/late').path));
    });`,
  );
  const left = async () => (await build.succeed('-q left')).stdout;
  const before = await left();
  expect(before).toMatch(/ left 0\n$/);
  for (const WORD of ['one', 'two']) {
    const { stdout } = await build.succeed('-q many --max-workers 2', { env: { WORD } });
    expect(stdout).toBe(`${`word ${WORD}\n`.repeat(5)}threads 2 main false\n`);
  }
  expect((await build.succeed('timeout forgets')).stdout).toContain('TimeoutError');
  expect(build.read('build/late')).toBe('late');
  expect((await build.succeed('forgets')).tasks).toEqual({ ':forgets': 'UP-TO-DATE' });
  expect((await build.fail('fails --max-workers 2')).stderr.match(/FAILURE.*\n.*/g)).toEqual([
    "FAILURE: Task ':fails' failed.\nTypeError: no good",
  ]);
  expect(await left()).toBe(before);
});

test.each([[[]], [['--no-daemon']]])('Ctrl-C stops a worker in the middle of a loop %j', async (flags) => {
  const running = buildWith({ spin: 'await run(w.spins);' }).start(['spin', ...flags]);
  await running.shows('spinning');
  running.killGroup('SIGINT');
  const { code, stderr } = await running.done;
  expect(code).toBe(130);
  expect(stderr).toContain('BUILD INTERRUPTED');
});

test('a worker never runs other code than the build has fingerprinted', async () => {
  const edit = "const file = project.file('workers.ts'); await file.writeText((await file.readText()) + ';');";
  const { stderr } = await buildWith({ t: `${edit} await run(w.facts);` }).fail('t');
  expect(stderr).toContain('was edited after the build had loaded it.\n  at workers.ts');
});

test('a process reports line by line, and is stopped by a signal or by a listener that throws', async () => {
  const node = (code) => `command: process.execPath, args: ['-e', ${JSON.stringify(code)}]`;
  const endless = node("console.log('up'); setInterval(() => {}, 1000)");
  const build = buildWith({
    lines: `await project.exec({ ${node("process.stdout.write('a\\r\\nb\\rc\\n\\nd')")},
      onLine: (line, stream) => task.reportProgress({ message: stream + ':' + line }) });`,
    aborted: `const stop = new AbortController();
      await project.exec({ ${endless}, signal: stop.signal, onLine: () => stop.abort() });`,
    listener: `await project.exec({ ${endless}, onLine: (line) => { throw new Error('saw ' + line); } });`,
  });
  const { stdout, stderr } = await build.fail('lines aborted listener --continue -i');
  expect(stdout).toContain('\nstdout:a\nstdout:b\nstdout:c\nstdout:\nstdout:d\n');
  expect(stderr).toContain('was stopped by its abort signal.');
  expect(stderr).toContain("Task ':listener' failed.\nsaw up");
});
