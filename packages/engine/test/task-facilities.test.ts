import { setImmediate as nextTurn } from 'node:timers/promises';
import { DefaultTask, defineWorker, Internal, Option, TaskAction } from '@treadle/core';
import { describe, expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const action = (work) =>
  new MemoryBuild((project) => project.tasks.register('t', (task) => task.doLast(() => work(project))));

describe('options', () => {
  class Render extends DefaultTask {
    @Option({ type: 'number' }) @Internal readonly width;
    @Option({ values: ['html', 'pdf'] }) @Internal readonly format;
    @Option({ type: 'list', values: ['en', 'fr'] }) @Internal readonly language;

    @TaskAction
    render() {
      console.log(JSON.stringify([this.width, this.format, this.language].map((one) => one.orUndefined())));
    }
  }
  const build = new MemoryBuild(({ tasks }) => tasks.register('render', Render, (task) => task.width.set(80)));

  test('have their types, and win over the script', async () => {
    const { output } = await build.run('render --width 0 --format=pdf --language en --language fr');
    expect(output[':render']).toBe('[0,"pdf",["en","fr"]]\n');
  });

  test.each([
    ['--width wide', "takes a number, not 'wide'."],
    ['--width=', "takes a number, not ''."],
    ['--format htm', "takes 'html' or 'pdf', not 'htm'."],
    ['--language en --language de', "takes 'en' or 'fr', not 'de'."],
  ])('%s is wrong usage', async (flags, message) => {
    const { result, problem } = await build.run(`render ${flags}`);
    expect(result).toBe('usage-error');
    expect(problem.message).toContain(message);
  });

  test('help shows what they take', async () => {
    expect((await build.run('help --task render')).output[':help']).toMatch(/--width <number>\n *--format <html\|pdf>/);
  });
});

describe('services', () => {
  /** Runs a task for each entry, which uses those services, and returns who was running as each one started. */
  async function overlapsOf(uses, maxWorkers) {
    const [running, overlaps] = [new Set(), []];
    const build = new MemoryBuild(({ tasks }) => {
      for (const [name, services] of Object.entries(uses)) {
        tasks.register(name, (task) => {
          for (const service of services) task.usesService(service);
          task.doLast(async () => {
            overlaps.push([...running.add(name)].join(''));
            for (let turn = 0; turn < 20; turn++) await nextTurn();
            running.delete(name);
            if (name === 'x') throw new Error('failed on purpose');
          });
        });
      }
    });
    await build.run(Object.keys(uses), { maxWorkers, continueAfterFailure: true });
    return overlaps;
  }
  const limited = (id, maxParallelUsages) => ({ id, maxParallelUsages, create: () => id });

  test('no more tasks than the limit use one at once, and no fewer', async () => {
    const two = [limited('two', 2)];
    const overlaps = await overlapsOf({ a: two, b: two, c: two, d: two, e: two }, 8);
    expect(overlaps).toHaveLength(5);
    expect(Math.max(...overlaps.map(({ length }) => length))).toBe(2);
  });

  test('a task that waits its turn takes no worker from the others', async () => {
    const one = [limited('one', 1)];
    expect((await overlapsOf({ a: one, b: one, c: [] }, 2)).slice(0, 2)).toEqual(['a', 'ac']);
  });

  test('a failure frees the service, and two services in either order cannot deadlock', async () => {
    const [p, q] = [limited('p', 1), limited('q', 1)];
    expect(await overlapsOf({ x: [p, q, p], a: [q, p], b: [p, q] }, 8)).toEqual(['x', 'a', 'b']);
  });

  test('one is created on first use, shared by projects, and closed at the end', async () => {
    const log = [];
    const service = { id: 's', maxParallelUsages: 1, create: () => log.push('create'), close: () => log.push('close') };
    const script = ({ tasks, name }) =>
      tasks.register('t', (task) => {
        const instance = task.usesService(service);
        task.doLast(() => log.push(name)).doLast(() => instance.get());
      });
    await new MemoryBuild({ a: script, b: script }).run('t');
    expect(log).toEqual(['a', 'create', 'b', 'close']);
  });

  test('a limit cannot be slipped past, or be one that nothing fits', async () => {
    expect((await action((project) => project.service(limited('s', 1))).run('t')).problem.code).toBe(
      'undeclared-service',
    );
    const build = new MemoryBuild(({ tasks }) => tasks.register('t', (task) => task.usesService(limited('s', 0))));
    expect((await build.run('t')).problem.code).toBe('bad-service');
  });
});

describe('workers in memory', () => {
  const read = defineWorker('read', import.meta.url, async (input, { fileSystem, logger }) => {
    logger.lifecycle('reading');
    input.isTouched = true;
    return String(await fileSystem.read(input.path));
  });

  test('see the files of the build, and a copy of their input', async () => {
    const build = action(async (project) => {
      const input = { path: project.file('in').path };
      console.log(await project.runWorker(read, input), input.isTouched);
    });
    expect((await build.write({ in: 'text' }).run('t')).output[':t']).toBe('reading\ntext undefined\n');
  });

  test.each([
    [(project) => ({ deep: [project.version] }), 'It holds a provider.'],
    [(project) => new Map([[1, project.file('x')]]), 'It holds a file or a folder.'],
    [() => ({ run() {} }), 'could not be cloned'],
  ])('input %# cannot be copied', async (inputOf, detail) => {
    const { problem } = await action((project) => project.runWorker(read, inputOf(project))).run('t');
    expect(problem.code).toBe('not-copyable');
    expect(problem.detail).toContain(detail);
  });

  test('run only in an action', async () => {
    const { problem } = await new MemoryBuild((project) => project.runWorker(read, {})).run('help');
    expect(problem.message).toBe("Worker 'read' is run outside an action.");
  });
});
