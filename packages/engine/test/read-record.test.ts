import disk from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { stampCoversEntries } from '@treadle/core/host';
import { memfs } from 'memfs';
import { expect, onTestFinished, test } from 'vitest';
import { untilSettled } from '../../../e2e/support/file-times.ts';
import { FileMemory } from '../src/files/file-memory.ts';
import { ReadRecord } from '../src/files/reads/read-record.ts';
import { CheckHelper, StatusCheck } from '../src/files/reads/status-check.ts';
import { tracedFileSystem } from '../src/files/reads/traced-file-system.ts';
import { createFileSystem } from '../src/system/file-system.ts';
import { nodeBinding } from '../src/system/node-binding.ts';

/** A file system whose folders always show the same time, whatever is put in them. */
function frozenAt(time) {
  const { fs } = memfs({ '/src/a.txt': 'a' });
  const frozen = (call) => (path, options) => {
    const stats = fs[call](path, options);
    return stats && Object.assign(stats, { mtimeMs: time, ctimeMs: time, size: 0 });
  };
  return { fs, port: createFileSystem({ ...fs, statSync: frozen('statSync'), lstatSync: frozen('lstatSync') }) };
}

test.each([
  ['FAT', 1_700_000_000_000],
  ['exFAT', 1_700_000_000_010],
])('a folder with the times of %s is listed again, and stands in the way of no reuse', async (_name, time) => {
  const { fs, port } = frozenAt(time);
  const record = new ReadRecord();
  await tracedFileSystem(port, () => record).list('/src');
  expect(await record.findChange(port, {})).toBeUndefined();

  fs.writeFileSync('/src/b.txt', 'b');
  expect(await record.findChange(port, {})).toBe("'/src' changed");
});

test('a fine clock that is just past a whole second does not pass for a coarse one', async () => {
  expect(stampCoversEntries(await frozenAt(1_700_000_000_000.25).port.stat('/src'))).toBe(true);
});

test('a check skips what a helper has confirmed, and finds a change wherever it lies', () => {
  const paths = Array.from({ length: 2000 }, (_, index) => `/${index}`);
  const { fs } = memfs(Object.fromEntries(paths.map((path) => [path, ''])));
  const port = createFileSystem(fs);
  const checkNow = () => new StatusCheck([...paths, '/new'].map((path) => [path, true, port.statusNow(path, true)]));
  const helper = new CheckHelper(port);
  const helpAtOnce = (job) => helper.help(job);

  const unusable = { statusNow: () => expect.unreachable('The helper has seen every path.') };
  expect(checkNow().begin(helpAtOnce).findChangedPath(unusable)).toBeUndefined();

  for (const share of [helpAtOnce, () => {}]) {
    for (const path of ['/0', '/63', '/64', '/1999', '/new']) {
      const check = checkNow();
      expect(check.begin(share).findChangedPath(port)).toBeUndefined();
      fs.appendFileSync(path, 'x');
      expect(check.begin(share).findChangedPath(port)).toBe(path);
    }
  }
});

test.each([
  ['a folder above it has become a link', (fs) => [fs.renameSync('/a', '/b'), fs.symlinkSync('/b', '/a')]],
  ['it has gone', (fs) => fs.rmSync('/a/src', { recursive: true })],
])('a path that led to itself is found changed when %s, but not for a new file in it', async (_name, change) => {
  const { fs } = memfs({ '/a/src/file': '' });
  const [port, record] = [createFileSystem(fs), new ReadRecord()];
  await tracedFileSystem(port, () => record).realPath('/a/src');
  fs.writeFileSync('/a/src/other', '');
  expect(await record.findChange(port, {})).toBeUndefined();
  change(fs);
  expect(await record.findChange(port, {})).toMatch(/^where '\/a.*' leads changed$/);
});

test("a link's target is watched beside the link", async () => {
  const { fs, port } = frozenAt(1_700_000_000_000.25);
  fs.symlinkSync('/src/a.txt', '/link');
  const record = new ReadRecord();
  const traced = tracedFileSystem(port, () => record);
  await Promise.all([traced.lstat('/link'), traced.stat('/link')]);
  expect(await record.findChange(port, {})).toBeUndefined();
  fs.unlinkSync('/src/a.txt');
  expect(await record.findChange(port, {})).toBe("'/link' changed");
});

test.each([
  ['in a folder that is watched', '/src/new', true],
  ['two levels below one', '/src/deep/new', true],
  ['in a folder that is not watched itself', '/src/sub/new', false],
  ['behind a link that leads nowhere', '/src/link', false],
])('a missing file %s is noticed when it comes', async (_name, path, needsNoLook) => {
  const root = disk.mkdtempSync(join(tmpdir(), 'record-'));
  onTestFinished(() => disk.rmSync(root, { recursive: true }));
  disk.mkdirSync(`${root}/src/sub`, { recursive: true });
  disk.symlinkSync('../elsewhere', `${root}/src/link`);
  const port = createFileSystem(disk);
  // The folder has to be older than the record, and must not seem to have a coarse clock.
  while (!stampCoversEntries(port.statusNow(`${root}/src`, true))) disk.chmodSync(`${root}/src`, 0o755);
  await untilSettled(root);

  const record = new ReadRecord();
  const traced = tracedFileSystem(port, () => record);
  await Promise.all([traced.lstat(`${root}/src`), traced.stat(root + path)]);
  expect(await record.findChange(port, {})).toBeUndefined();
  disk.mkdirSync(dirname(root + path), { recursive: true });
  disk.writeFileSync(root + path, '');
  expect(await record.findChange(port, {})).toBe(`'${root}${needsNoLook ? '/src' : path}' changed`);
});

test.each([
  ["Node's binding, where that is used", disk],
  ['node:fs alone', { ...disk, statSync: (...args) => disk.statSync(...args) }],
])('with %s, a status stays the same object until anything about the file changes', (_name, fs) => {
  const root = disk.mkdtempSync(join(tmpdir(), 'status-'));
  onTestFinished(() => disk.rmSync(root, { recursive: true }));
  const [port, file, link] = [createFileSystem(fs), join(root, 'file'), join(root, 'link')];
  disk.writeFileSync(file, '');
  disk.symlinkSync(file, link);
  const own = port.statusNow(link, false);
  for (const change of [
    () => disk.appendFileSync(file, 'more'),
    () => disk.chmodSync(file, 0o700),
    () => disk.utimesSync(file, 5, 5),
    () => disk.utimesSync(file, 5, 5.001),
    () => disk.rmSync(file),
  ]) {
    const before = port.statusNow(link, true);
    expect(port.statusNow(link, true, before)).toBe(before);
    change();
    expect(port.statusNow(link, true, before)).not.toEqual(before);
    expect(port.statusNow(link, false, own)).toBe(own);
  }
});

test("Node's internals are left alone on a later version, and where asking for them throws", () => {
  const major = Number.parseInt(process.versions.node, 10);
  expect(nodeBinding('fs', major - 1)).toBeUndefined();
  expect(nodeBinding('no-such-module', major)).toBeUndefined();
});

test('one record tells what was used, by whom, and whether it is still the same', async () => {
  const { fs, port } = frozenAt(1_700_000_000_000.25);
  const record = new ReadRecord({ wantsOrigin: (_path, access) => access === 'read' });
  const traced = tracedFileSystem(port, () => record);
  await traced.list('/src');
  await Promise.all([traced.read('/src/a.txt'), traced.read('/src/a.txt'), traced.stat('/absent')]);
  expect([...record.uses()].map(({ path, access, origin }) => [path, access, origin !== undefined])).toEqual([
    ['/src', 'list', false],
    ['/src/a.txt', 'read', true],
    ['/absent', 'look', false],
  ]);
  expect(await record.findChange(port, {})).toBeUndefined();
  fs.writeFileSync('/absent', '');
  expect(await record.findChange(port, {})).toBe("'/absent' changed");

  await traced.copy('/src/a.txt', '/src/b.txt');
  expect([...record.uses()].at(-1)).toMatchObject({ path: '/src/b.txt', access: 'write' });
  expect(await record.findChange(port, {})).toBe('a file was written');
});

test.each([
  ['has settled', () => 1_700_000_000_000.25, 1],
  ['has only just changed', () => Date.now() + 30_000.25, 2],
  ['is on a file system whose folders keep their times', () => 1_700_000_000_000, 2],
])('a result from a folder that %s is worked out as often as it must be', async (_name, time, times) => {
  const memory = new FileMemory(frozenAt(time()).port);
  let count = 0;
  for (const _build of [1, 2]) {
    memory.startBuild();
    const names = await memory.remember('key', [], (files) => files.list('/src').finally(() => count++));
    expect(names).toEqual(['a.txt']);
  }
  expect(count).toBe(times);
});

test('a modification time that was set far into the future does not keep a file from settling', () => {
  const { fs } = memfs({ '/file': '' });
  fs.utimesSync('/file', new Date(), new Date(Date.now() + 86_400_000));
  expect(createFileSystem(fs).statusNow('/file', true).changedAt).toBe(fs.statSync('/file').ctimeMs);
});
