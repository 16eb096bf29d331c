import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { CacheableTask, DefaultTask, OutputFile, TaskAction } from '@treadle/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { untilFileClockTicks } from '../../../e2e/support/file-times.ts';
import { onDisk, treeOf } from '../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';
import { encodeManifest } from '../src/cache/entry-format.ts';
import { hashText } from '../src/system/hash.ts';

const LARGE = 'x'.repeat(1_200_000);

const rich =
  (more = (_task) => {}) =>
  (project) =>
    project.tasks.register('t', (task) => {
      const variant = project.providers.property('variant').orElse('one');
      task.inputs.property('variant', variant);
      task.outputs.dir('build/out').withName('out');
      task.outputs.file('build/single').withName('single');
      task.outputs.cacheIf(() => true);
      task.doLast(async () => {
        const out = project.layout.projectDirectory.dir('build/out');
        await out.file(`${variant.get()}/file`).writeText(variant.get());
        await out.file('large').writeText(LARGE);
        await project.file('build/single').writeText('single');
        fs.writeFileSync(out.file('tool').path, 'tool', { mode: 0o750 });
        fs.mkdirSync(out.dir('empty').path, { recursive: true });
        fs.symlinkSync('../nowhere', out.file('link').path);
        console.warn(`Mind ${out.path}.`);
        console.log('only when it runs');
      });
      more(task);
    });
const EXPECTED = {
  'out/empty/': '',
  'out/large': LARGE,
  'out/link': '-> ../nowhere',
  'out/one/file': 'one',
  'out/tool': 'tool (x)',
  single: 'single',
};

const homeOf = (build) => join(dirname(build.root), 'home');
const entriesOf = (build) => {
  const folder = join(homeOf(build), 'build-cache/v1');
  return fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => join(folder, name)) : [];
};

test('a hit in another checkout restores exactly what was stored, and replays the warnings', async () => {
  const first = onDisk(rich());
  await first.run('t');
  const second = onDisk(rich(), { home: homeOf(first), name: 'other $& place' });
  await second.run('t', { properties: { variant: 'two' } });

  const record = await second.run('t');
  expect(record.outcomes[':t']).toBe('from-cache');
  expect(record.output[':t']).toBe(`Mind ${second.path('build/out')}.\n`);
  expect(treeOf(fs, second.path('build'))).toEqual(EXPECTED);
  expect(fs.statSync(second.path('build/out/tool')).mode & 0o777).toBe(
    fs.statSync(first.path('build/out/tool')).mode & 0o777,
  );
  expect((await second.run('t')).outcomes[':t']).toBe('up-to-date');
});

test('each file of a folder comes back with its own mode', async () => {
  const modes = { a: 0o600, b: 0o644, c: 0o755, d: 0o600, e: 0o666, f: 0o444 };
  const build = onDisk((project) =>
    project.tasks.register('t', (task) => {
      task.outputs.dir('build/out');
      task.outputs.cacheIf(() => true);
      task.doLast(async () => {
        for (const [name, mode] of Object.entries(modes)) {
          const file = project.file(`build/out/deep/${name}`);
          await file.writeText(name);
          fs.chmodSync(file.path, mode);
        }
      });
    }),
  );
  await build.run('t');
  fs.rmSync(build.path('build'), { recursive: true });
  expect((await build.run('t')).outcomes[':t']).toBe('from-cache');
  const modeOf = (name) => fs.statSync(build.path(`build/out/deep/${name}`)).mode & 0o777;
  expect(Object.keys(modes).map(modeOf)).toEqual(Object.values(modes));
});

const flip = (position) => (file) => {
  const bytes = fs.readFileSync(file);
  bytes[position(bytes)] ^= 1;
  fs.writeFileSync(file, bytes);
};

test.each([
  ['emptied', (file) => fs.truncateSync(file, 0)],
  ['cut short', (file) => fs.truncateSync(file, fs.statSync(file).size - 1)],
  ['of another version', flip(() => 'treadle cache '.length)],
  ['damaged in its list of files', flip((bytes) => bytes.indexOf('"tool"') + 1)],
  ['damaged in a large file', flip(() => 600_000)],
  ['damaged in a small file', flip((bytes) => bytes.length - 1)],
  ['a folder', (file) => [fs.rmSync(file), fs.mkdirSync(file)]],
])('an entry that is %s costs a warning, and is replaced', async (_name, damage) => {
  const build = onDisk(rich());
  await build.run('t');
  damage(entriesOf(build)[0]);
  build.remove('build');

  const record = await build.run('t');
  expect(record.outcomes[':t']).toBe('executed');
  expect(Object.values(record.output).join()).toContain('cache entry could not be used');
  expect(treeOf(fs, build.path('build'))).toEqual(EXPECTED);
  build.remove('build');
  expect((await build.run('t')).outcomes[':t']).toBe('from-cache');
});

const folder = (path) => ({ output: 'out', path, kind: 'directory', mode: 0o755 });
const link = (path, target) => ({ output: 'out', path, kind: 'link', target });
const file = (path, output = 'out') => ({ output, path, kind: 'file', mode: 0o644, size: 4, hash: hashText('evil') });

test.each([
  ['goes up', [folder(''), file('../../outside/evil')]],
  ['is absolute', [folder(''), file('<outside>/evil')]],
  ['goes through its own link', [folder(''), link('door', '<outside>'), file('door/evil')]],
  ['makes its link a folder', [folder(''), link('door', '<outside>'), folder('door'), file('door/evil')]],
  ['makes the output itself a link', [link('', '<outside>'), file('evil')]],
  ['goes below an output file', [{ ...link('', '<outside>'), output: 'single' }, file('evil', 'single')]],
  ['names an undeclared output', [file('', '<outside>/evil')]],
  ['goes through a link that was there', [folder(''), folder('planted'), file('planted/evil')]],
])('an entry whose path %s writes nothing outside the outputs', async (_name, items) => {
  const build = onDisk(rich()).write({ 'outside/kept': '' });
  await build.run('t');
  const [entry] = entriesOf(build);
  const placed = JSON.parse(JSON.stringify(items).replaceAll('<outside>', build.path('outside')));
  const manifest = { key: entry.slice(-64), items: placed, warnings: [], audited: false, discovered: {} };
  fs.writeFileSync(entry, Buffer.concat([encodeManifest(manifest), Buffer.from('evil')]));
  build.remove('build/single');
  fs.symlinkSync(build.path('outside'), build.path('build/out/planted'));

  const record = await build.run('t');
  expect(record.outcomes[':t']).toBe('executed');
  expect(record.output[':t']).toMatch(/outside the task's outputs|is in the way/);
  expect(fs.readdirSync(build.path('outside'))).toEqual(['kept']);
});

test.each([
  ['fails', (task) => task.doLast(() => Promise.reject(new Error('no'))), undefined],
  ['says cacheIf no', (task) => task.outputs.cacheIf(() => false), 'It is not cached: its cacheIf condition is false.'],
  [
    'warns of a secret',
    (task) =>
      task.doLast(() =>
        task.logger.warn(
          task.project.providers
            .of(() => 'open-sesame')
            .secret()
            .get(),
        ),
      ),
    'holds a secret',
  ],
  [
    'links into its checkout',
    (task) => task.doLast(() => fs.symlinkSync(task.project.file('a').path, task.project.file('build/out/abs').path)),
    'by an absolute path',
  ],
])('a task that %s is not stored', async (_name, more, reason) => {
  const build = onDisk(rich(more));
  const record = await build.run('t');
  expect(record.reasons[':t'].at(-1)).toContain(reason ?? 'no entry');
  expect(entriesOf(build)).toEqual([]);
});

test('an entry is used only where the settings that its action read are the same', async () => {
  const build = onDisk(rich((task) => task.doLast(() => task.project.providers.env('X').orUndefined())));
  const afterClean = async (X) => {
    build.remove('build');
    return (await build.run('t', { environment: { X } })).outcomes[':t'];
  };
  expect([await afterClean('a'), await afterClean('b'), await afterClean('b')]).toEqual([
    'executed',
    'executed',
    'from-cache',
  ]);
  expect((await build.run('t', { environment: { X: 'c' } })).outcomes[':t']).toBe('executed');
});

test('an interrupted task is not stored, even if its action returns as if all were well', async () => {
  const interruption = new AbortController();
  const build = onDisk(rich((task) => task.doLast(() => interruption.abort())));
  expect((await build.run('t', { signal: interruption.signal })).result).toBe('interrupted');
  expect(entriesOf(build)).toEqual([]);
  expect((await build.run('t')).reasons[':t'][0]).toBe('Its last run failed or was stopped.');
});

test("a file of someone else's in the output folder is neither stored nor removed by a hit", async () => {
  const build = onDisk(rich());
  await build.run('t');
  build.write({ 'build/out/mine': 'mine' });
  const other = await build.run('t', { properties: { variant: 'two' } });
  expect(other.reasons[':t'].at(-1)).toContain("'build/out/mine' is among its outputs, but it did not write it.");
  expect((await build.run('t')).outcomes[':t']).toBe('from-cache');
  expect(treeOf(fs, build.path('build'))).toEqual({ ...EXPECTED, 'out/mine': 'mine' });
});

test('a cache that cannot be written to costs one warning', async () => {
  const build = onDisk(rich()).write({ '../home': 'a file, not a folder' });
  const record = await build.run('t');
  expect(record.result).toBe('success');
  expect(record.output['']).toMatch(/^Nothing more is stored in the build cache in this build: .*\n$/);
});

test('a read-only cache still gives hits', async () => {
  const writable = onDisk(rich());
  await writable.run('t');
  const refusing =
    (name) =>
    (path, ...rest) => {
      if (path.startsWith(homeOf(writable)))
        throw Object.assign(new Error('EROFS: read-only file system'), { code: 'EROFS' });
      return fs[name](path, ...rest);
    };
  const readOnly = {
    ...fs,
    ...Object.fromEntries(['utimesSync', 'createWriteStream', 'unlinkSync'].map((name) => [name, refusing(name)])),
  };
  const build = new MemoryBuild(rich(), { fs: readOnly, root: `${writable.root} two`, home: homeOf(writable) });
  expect((await build.run('t')).outcomes[':t']).toBe('from-cache');
  const miss = await build.run('t', { properties: { variant: 'two' } });
  expect(miss).toMatchObject({ result: 'success', output: { '': expect.stringContaining('EROFS') } });
});

test('past its size, the cache drops the entries that were used longest ago', async () => {
  const build = onDisk(rich());
  build.settings = { buildCache: { local: { maxSizeMb: 3 } } };
  const outcomes = [];
  for (const variant of ['a', 'b', 'a', 'c', 'a', 'b']) {
    await untilFileClockTicks();
    outcomes.push((await build.run('t', { properties: { variant } })).outcomes[':t']);
    expect(entriesOf(build).length).toBeLessThanOrEqual(2);
  }
  expect(outcomes).toEqual(['executed', 'executed', 'from-cache', 'executed', 'from-cache', 'executed']);
});

test('entries that the running total has missed are counted within an hour, or when the total is lost', async () => {
  const build = onDisk(rich());
  build.settings = { buildCache: { local: { maxSizeMb: 10 } } };
  await build.run('t');
  const stray = join(homeOf(build), 'build-cache/v1/stray');
  const survives = async (variant) => {
    fs.writeFileSync(stray, Buffer.alloc(11_000_000));
    await build.run('t', { properties: { variant } });
    return fs.existsSync(stray);
  };
  expect(await survives('a')).toBe(true);
  fs.writeFileSync(`${dirname(stray)}.size`, 'damaged');
  expect(await survives('b')).toBe(false);
  expect(await survives('c')).toBe(true);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61 * 60_000, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  expect(await survives('d')).toBe(false);
});

test('@CacheableTask vouches for its own class and action only, and the flags turn the cache off', async () => {
  @CacheableTask
  class Cached extends DefaultTask {
    @OutputFile target = `build/${this.name}`;
    @TaskAction
    run() {
      return this.project.file(this.target).writeText('text');
    }
  }
  const build = new MemoryBuild(({ tasks }) => {
    tasks.register('plain', Cached);
    tasks.register('subclass', class extends Cached {});
    tasks.register('extended', Cached, (task) => task.doLast(() => {}));
  });
  const afterClean = (options) => {
    build.remove('build');
    return build.run('plain subclass extended', options);
  };
  await afterClean();
  const record = await afterClean();
  expect(record.outcomes).toEqual({ ':plain': 'from-cache', ':subclass': 'executed', ':extended': 'executed' });
  expect(record.reasons[':extended'].at(-1)).toBe(
    'It is not cached: doFirst or doLast added an action, and it has no outputs.cacheIf(…).',
  );
  expect((await afterClean({ buildCache: false })).outcomes[':plain']).toBe('executed');
  expect((await afterClean({ rerunTasks: true })).outcomes[':plain']).toBe('executed');
});
