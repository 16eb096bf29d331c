import { expect, test } from 'vitest';
import { cached, freshBuild, MISSES } from './checkouts.ts';
import { startCacheServer } from './servers.ts';

// Each server here holds back its answer until something else has happened. Without overlap, that would be never.

function gate() {
  let open = () => {};
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Answers no request until so many have come. */
function startGathering(count) {
  const { open, opened } = gate();
  let seen = 0;
  return startCacheServer((_request, _response, answer) => {
    if (++seen === count) open();
    opened.then(answer);
  });
}

/** For what must not happen meanwhile: a step that nothing held back would be over before a whole other build is. */
async function runAnotherBuild() {
  await freshBuild({ URL: (await startCacheServer()).url, PUSH: true });
}

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const sixTasks = (action) => ({
  script: (project) => NAMES.map((name) => cached(project, name, action)),
  tasks: NAMES,
  maxWorkers: 2,
});

test('a task that waits for the server holds no worker, and gets one again before it runs', async () => {
  const server = await startGathering(6);
  let [running, most] = [0, 0];
  const firstAction = gate();
  const held = firstAction.opened.then(runAnotherBuild);
  const action = async () => {
    most = Math.max(most, ++running);
    firstAction.open();
    await held;
    running--;
  };
  const { outcomes, warnings } = await freshBuild({ URL: server.url }, sixTasks(action));
  expect([outcomes, warnings]).toEqual([[...MISSES, ...MISSES], []]);
  expect(most).toBe(2);
});

test('after a failure, the tasks that were waiting do not run', async () => {
  const server = await startGathering(6);
  const { outcomes, record } = await freshBuild(
    { URL: server.url },
    sixTasks(() => Promise.reject(new Error('no'))),
  );
  expect(record.failures.length).toBeLessThanOrEqual(2);
  expect(outcomes.filter((outcome) => outcome === 'skipped')).toHaveLength(6 - record.failures.length);
});

test('tasks that share a folder do not keep the workers from the one whose turn it is', async () => {
  const server = await startCacheServer();
  const script = (project) =>
    NAMES.map((name) =>
      project.tasks.register(name, (task) => {
        task.outputs.dir('build/shared');
        task.outputs.cacheIf(() => true);
        task.doLast(() => project.file(`build/shared/${name}`).writeText(name));
      }),
    );
  expect((await freshBuild({ URL: server.url }, { ...sixTasks(), script })).outcomes).toEqual([...MISSES, ...MISSES]);
});

test('an upload holds up no later task, and ends before the build does, even a failed one', async () => {
  const [uploading, lastTask] = [gate(), gate()];
  const server = await startCacheServer(async (request, _response, answer) => {
    if (request.method === 'PUT') {
      uploading.open();
      await lastTask.opened.then(runAnotherBuild);
    }
    answer();
  });
  const script = (project) => {
    cached(project, 'a');
    cached(project, 'b', async () => {
      await uploading.opened;
      lastTask.open();
      throw new Error('no');
    });
  };
  const { outcomes, warnings } = await freshBuild({ URL: server.url, PUSH: true }, { script, tasks: 'a b' });
  expect([outcomes, warnings, server.entries.size]).toEqual([['executed', 'failed'], [], 1]);
});

test.each(['GET', 'PUT'])('Ctrl-C ends a %s that hangs, without a warning', async (method) => {
  const interruption = new AbortController();
  const server = await startCacheServer((request, _response, answer) =>
    request.method === method ? interruption.abort() : answer(),
  );
  const { record, warnings } = await freshBuild(
    { URL: server.url, PUSH: true, TIMEOUT_SECONDS: 1000 },
    { signal: interruption.signal, maxWorkers: 2 },
  );
  expect([record.result, warnings]).toEqual(['interrupted', []]);
  await expect.poll(() => server.sockets.size).toBe(0);
});
