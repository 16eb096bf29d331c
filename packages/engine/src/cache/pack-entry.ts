import { isWithin } from '@treadle/core';
import { READ_AT_ONCE_BELOW } from '../files/file-hasher.ts';
import { MISSING } from '../files/file-state.ts';
import { entryAt } from '../files/listing.ts';
import type { EngineHost } from '../host/engine-host.ts';
import type { OutputRoot, Snapshotted } from '../model/task-outputs.ts';
import { below } from '../system/paths.ts';
import { encodeManifest, type Item, ROOT_MARK } from './entry-format.ts';
import { verified } from './verified.ts';

/** The bytes of a cache entry for the outputs that a task has just written. */
export async function* packEntry(
  key: string,
  result: Snapshotted,
  outputs: readonly OutputRoot[],
  { paths, fileSystem }: EngineHost,
): AsyncGenerator<Buffer> {
  const changed = (path: string) => (): Error => new Error(`'${paths.of(path)}' changed while it was being stored`);

  const items = new Map<string, Item>();
  for (const [portable, state] of result.outputs) {
    if (state === MISSING) continue;
    const file = paths.resolve(portable);
    const root = outputs.find(({ path }) => isWithin(path, file)) as OutputRoot;
    const entry = await entryAt(fileSystem, file, root.kind === 'directory' && root.path === file);
    if (!entry) throw changed(file)();
    const place = { output: root.name, path: below(root.path, file) };
    const { kind, mode, size } = entry.status;
    if (entry.link) items.set(file, { ...place, kind: 'link', target: entry.link.target });
    else if (kind === 'directory') items.set(file, { ...place, kind, mode });
    else items.set(file, { ...place, kind: 'file', mode, size, hash: state.split(' ', 1)[0] as string });
  }

  const warnings = result.warnings.map((text) => text.replaceAll(paths.root, ROOT_MARK));
  yield encodeManifest({
    key,
    items: [...items.values()],
    warnings,
    audited: result.audited,
    actionsMs: result.actionsMs,
    discovered: result.discovered,
  });
  for (const [file, item] of items) {
    if (item.kind !== 'file') continue;
    const content = item.size < READ_AT_ONCE_BELOW ? [await fileSystem.read(file)] : fileSystem.openRead(file);
    yield* verified(content, item.hash, changed(file));
  }
}
