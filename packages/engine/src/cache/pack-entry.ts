import { isWithin } from '@treadle/core';
import { knownSecrets } from '@treadle/core/host';
import type { OutOfDate, Snapshotted } from '../execute/work.ts';
import { READ_AT_ONCE_BELOW } from '../fingerprint/file-hasher.ts';
import { MISSING } from '../fingerprint/file-state.ts';
import { below } from '../host/paths.ts';
import { revealsValue } from '../host/reveals-value.ts';
import { entryAt, type OutputRoot } from '../outputs/snapshot.ts';
import { encodeManifest, type Item, ROOT_MARK } from './entry-format.ts';
import { secretsIn } from './remote/remote-config.ts';
import { verified } from './verified.ts';

export function reasonNotToPack({ host, outputs }: OutOfDate, result: Snapshotted): string | undefined {
  const holdsSecret = (text: string): boolean =>
    [...knownSecrets(), ...secretsIn(host.request.environment)].some((secret) => revealsValue(text, secret));
  if (result.warnings.some(holdsSecret)) return 'one of its warnings holds a secret.';
  if (outputs.some((a) => outputs.some((b) => a !== b && isWithin(a.path, b.path)))) {
    return 'one of its outputs lies inside another.';
  }
  for (const [path, state] of result.outputs) {
    if (state === 'other') return `'${path}' is neither a file, a folder nor a link.`;
    if (state.startsWith(`link -> ${host.paths.root}`))
      return `'${path}' links into this checkout by an absolute path.`;
  }
  return undefined;
}

/** The bytes of a cache entry for the outputs that a task has just written. */
export async function* packEntry(key: string, work: OutOfDate, result: Snapshotted): AsyncGenerator<Buffer> {
  const { paths, request } = work.host;
  const { fileSystem } = request;
  const changed = (path: string) => (): Error => new Error(`'${paths.of(path)}' changed while it was being stored`);

  const items = new Map<string, Item>();
  for (const [portable, state] of result.outputs) {
    if (state === MISSING) continue;
    const file = paths.resolve(portable);
    const root = work.outputs.find(({ path }) => isWithin(path, file)) as OutputRoot;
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
