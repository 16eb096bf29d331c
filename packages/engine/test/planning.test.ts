import { setImmediate as nextTurn } from 'node:timers/promises';
import { DefaultTask, Destroys, TaskAction } from '@treadle/core';
import { describe, expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';
import { matchName } from '../src/plan/match-name.ts';

/** Each task is given as its relations, and fails if its name starts with 'bad'. */
function graph(relations, log = []) {
  return new MemoryBuild(({ tasks }) => {
    for (const [name, own] of Object.entries(relations)) {
      tasks.register(name, (task) => {
        for (const [relation, targets] of Object.entries(own)) task[relation](targets.split(' '));
        task.doLast(async () => {
          log.push(`+${name}`);
          await nextTurn();
          log.push(`-${name}`);
          if (name.startsWith('bad')) throw new Error('failed on purpose');
        });
      });
    }
  });
}
const ran = ({ outcomes }) =>
  Object.keys(outcomes)
    .map((path) => path.slice(1))
    .join(' ');

describe("Gradle's order", () => {
  test.each([
    ['sorts dependencies', { a: { dependsOn: 'z c' }, c: {}, z: { dependsOn: 'b' }, b: {} }, 'a', 'c b z a'],
    ['keeps the order of the command line', { a: {}, b: {} }, 'b a b', 'b a'],
    ['mustRunAfter moves a task', { a: { mustRunAfter: 'b' }, b: {} }, 'a b', 'b a'],
    ['mustRunAfter asks for nothing', { a: { mustRunAfter: 'b' }, b: {} }, 'a', 'a'],
    ['shouldRunAfter moves a task', { a: { shouldRunAfter: 'b' }, b: {} }, 'a b', 'b a'],
    ['shouldRunAfter yields to a cycle', { a: { shouldRunAfter: 'b' }, b: { dependsOn: 'a' } }, 'b', 'a b'],
    [
      'a finalizer follows its task',
      { a: { finalizedBy: 'f' }, f: { dependsOn: 'g' }, g: {}, b: { dependsOn: 'a' } },
      'b',
      'a g f b',
    ],
    [
      'a finalizer waits for all its tasks',
      { a: { finalizedBy: 'f' }, b: { finalizedBy: 'f' }, f: {} },
      'f a b',
      'a b f',
    ],
    [
      'a finalizer may need a later task',
      { a: { finalizedBy: 'f' }, b: { dependsOn: 'a' }, f: { dependsOn: 'b' } },
      'b',
      'a b f',
    ],
  ])('%s', async (_name, relations, requested, expected) => {
    expect(ran(await graph(relations).run(requested))).toBe(expected);
  });

  test('sorts by the depth of the project first', async () => {
    const one = ({ tasks }) => tasks.register('x');
    const root = ({ tasks }) => [
      tasks.register('z'),
      tasks.register('all', (task) => task.dependsOn(':a:b:x', 'c:x', 'z')),
    ];
    expect((await new MemoryBuild({ '.': root, 'a/b': one, c: one }).run('all')).planned).toEqual([
      ':z',
      ':c:x',
      ':a:b:x',
      ':all',
    ]);
  });
});

describe('after a failure', () => {
  const relations = {
    bad: { finalizedBy: 'tidy' },
    tidy: { dependsOn: 'broom' },
    broom: {},
    next: { dependsOn: 'bad', finalizedBy: 'never' },
    never: {},
    other: { mustRunAfter: 'bad' },
  };

  test.each([1, 4])('only its finalizers run, on %i workers', async (maxWorkers) => {
    const { outcomes } = await graph(relations).run('next other', { maxWorkers });
    expect(outcomes).toEqual({ ':bad': 'failed', ':broom': 'executed', ':tidy': 'executed' });
  });

  test('--continue runs all that does not depend on it', async () => {
    const record = await graph(relations).run('next other', { continueAfterFailure: true });
    expect(ran(record)).toBe('bad broom tidy other');
    expect(record).toMatchObject({ result: 'failure', counts: { executed: 4 } });
  });
});

test('-x leaves out a task and what only it needs', async () => {
  const build = graph({
    all: { dependsOn: 'slow fast' },
    slow: { dependsOn: 'own shared' },
    fast: { dependsOn: 'shared' },
    own: {},
    shared: {},
  });
  expect(ran(await build.run('all', { excludedTasks: ['slow'] }))).toBe('shared fast all');
});

test('as many tasks run at once as there are workers, and no more', async () => {
  const log = [];
  await graph({ a: {}, b: {}, c: {}, d: {}, e: {} }, log).run('a b c d e', { maxWorkers: 3 });
  let running = 0;
  expect(Math.max(...log.map((entry) => (running += entry[0] === '+' ? 1 : -1)))).toBe(3);
});

test('a task that deletes runs alone and in its place', async () => {
  const log = [];
  const pause = async (name) => {
    log.push(`+${name}`);
    await nextTurn();
    log.push(`-${name}`);
  };
  class Wipe extends DefaultTask {
    @Destroys targets;
    @TaskAction
    run() {
      return pause('wipe');
    }
  }
  await new MemoryBuild(({ tasks }) => {
    tasks.register('wipe', Wipe);
    for (const name of ['before', 'after']) tasks.register(name, (task) => task.doLast(() => pause(name)));
  }).run('before wipe after', { maxWorkers: 4 });
  expect(log.join(' ')).toBe('+before -before +wipe -wipe +after -after');
});

test('a cycle is reported with each step', async () => {
  const { problem } = await graph({ top: { dependsOn: 'a' }, a: { dependsOn: 'b' }, b: { mustRunAfter: 'a' } }).run(
    'top',
  );
  expect(problem.message).toBe('Tasks wait for each other in a cycle: :a -> :b -> :a');
  expect(problem.notes.map(({ message }) => message)).toEqual(["':a' depends on ':b'.", "':b' must run after ':a'."]);
});

test('skipped tasks do not count, and a task without actions follows its dependencies', async () => {
  const record = await new MemoryBuild(({ tasks }) => {
    tasks.register('no', (task) => task.onlyIf(async () => false, 'not today').doLast(() => {}));
    tasks.register('off', (task) =>
      Object.assign(
        task.doLast(() => {}),
        { enabled: false },
      ),
    );
    tasks.register('yes', (task) => task.doLast(() => {}));
    tasks.register('idle', (task) => task.dependsOn('no', 'off'));
    tasks.register('busy', (task) => task.dependsOn('yes'));
  }).run('idle busy');
  expect(record.outcomes).toEqual({
    ':no': 'skipped',
    ':off': 'skipped',
    ':idle': 'up-to-date',
    ':yes': 'executed',
    ':busy': 'executed',
  });
  expect(record.counts).toEqual({ executed: 1, fromCache: 0, upToDate: 0 });
  expect(record.reasons[':no']).toEqual(['Its onlyIf condition is false: not today.']);
});

test.each([
  ['cJ', ['compileJava']],
  ['c-t-j', ['compileTestJava']],
  ['cT', ['compileTestJava']],
  ['COMPILEJAVA', ['compileJava']],
  ['compilej', ['compileJava']],
  ['test', ['test']],
  ['c', ['check', 'clean']],
  ['', []],
])('the name %j stands for %j', (typed, expected) => {
  expect(matchName(typed, ['compileJava', 'compileTestJava', 'test', 'testClasses', 'clean', 'check'])).toEqual(
    expected,
  );
});
