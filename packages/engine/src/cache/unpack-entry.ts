import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { STATE_FOLDER } from '@treadle/core/host';
import { READ_AT_ONCE_BELOW } from '../files/file-hasher.ts';
import type { EngineHost } from '../host/engine-host.ts';
import type { OutputRoot, Produced } from '../model/task-outputs.ts';
import { hashText } from '../system/hash.ts';
import { DamagedEntry, type Item, ROOT_MARK } from './entry-format.ts';
import type { OpenEntry } from './local-cache.ts';
import { verified } from './verified.ts';

/** Writes an entry's files into the task's outputs. The entry is not trusted, neither its paths nor its content. */
export async function unpackEntry(
  { manifest, reader }: OpenEntry,
  outputs: readonly OutputRoot[],
  host: EngineHost,
): Promise<Produced> {
  const { fileSystem } = host;
  const placed = placeItems(manifest.items, outputs);
  const hashes = new Map<string, string>();
  // Nothing is in the way in a folder that has just been made, unless a link is, under a name in other letter case.
  const newFolders = manifest.items.some(({ kind }) => kind === 'link') ? undefined : new Set<string>();
  const defaultModes = new Map<string, number | undefined>();

  for (const [path, item] of placed) {
    host.context.signal.throwIfAborted();
    const isRootFolder = item.path === '' && item.kind === 'directory';
    const folder = dirname(path);
    const existing = newFolders?.has(folder)
      ? undefined
      : (await fileSystem[isRootFolder ? 'stat' : 'lstat'](path))?.kind;
    // What is still there is not the task's. A link in particular would lead the writes somewhere else.
    if (existing && (existing !== item.kind || existing === 'link')) {
      throw new Error(`'${host.paths.of(path)}' is in the way.`);
    }
    const damaged = (): Error => new DamagedEntry(`the content of '${host.paths.of(path)}' is damaged.`);

    if (item.kind === 'link') await fileSystem.makeLink(path, item.target);
    else if (item.kind === 'directory') {
      await fileSystem.makeDirectory(path);
      if (!existing) newFolders?.add(path);
    } else {
      // A new file, so that no hard link is written through.
      if (existing) await fileSystem.remove(path);
      hashes.set(path, item.hash);
      if (item.size >= READ_AT_ONCE_BELOW) {
        await pipeline(verified(reader.read(item.size), item.hash, damaged), fileSystem.openWrite(path));
      } else {
        const content = await reader.readWhole(item.size);
        if (hashText(content) !== item.hash) throw damaged();
        await fileSystem.write(path, content);
      }
      // All new files of a folder start with the same mode, which is usually the right one.
      if (!defaultModes.has(folder)) defaultModes.set(folder, (await fileSystem.lstat(path))?.mode);
      if (defaultModes.get(folder) !== (item.mode & 0o777)) await fileSystem.setMode(path, item.mode & 0o777);
    }
  }
  // Last, and from the inside out, since a folder may be read-only.
  for (const [path, item] of [...placed].reverse()) {
    if (item.kind === 'directory') await fileSystem.setMode(path, item.mode & 0o777);
  }
  // The task may have removed the folder that was made for it.
  for (const { kind, path } of outputs) {
    if (kind === 'directory' && !placed.has(path) && (await fileSystem.list(path)).length === 0)
      await fileSystem.remove(path);
  }

  const warnings = manifest.warnings.map((text) => text.replaceAll(ROOT_MARK, () => host.paths.root));
  return { outcome: 'from-cache', discovered: manifest.discovered, audited: manifest.audited, warnings, hashes };
}

/** Checks, before anything is written, that each item lies in a declared output and under real folders only. */
function placeItems(items: readonly Item[], outputs: readonly OutputRoot[]): Map<string, Item> {
  const placed = new Map<string, Item>();
  const isPlainName = (name: string): boolean =>
    !['', '.', '..', STATE_FOLDER].includes(name) && !name.includes('\0') && (sep === '/' || !/[\\:]/.test(name));

  for (const item of items) {
    const root = outputs.find(({ name }) => name === item.output);
    const steps = item.path === '' ? [] : String(item.path).split('/');
    const path = root && steps.every(isPlainName) ? join(root.path, ...steps) : undefined;
    const fits =
      path !== undefined &&
      !placed.has(path) &&
      ['file', 'directory', 'link'].includes(item.kind) &&
      (steps.length === 0
        ? (item.kind === 'directory') === (root?.kind === 'directory')
        : placed.get(dirname(path))?.kind === 'directory');
    if (!fits) throw new DamagedEntry(`it names ${JSON.stringify(item.path)}, which is outside the task's outputs.`);
    placed.set(path, item);
  }
  return placed;
}
