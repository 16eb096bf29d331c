import { relative, resolve, sep } from 'node:path';
import { changedSince, isWithin, type Task } from '@treadle/core';
import { capitalize, describeSetting } from '@treadle/core/host';
import { MISSING, stateOfEntry } from '../../files/file-state.ts';
import { covers, type ListedRoot } from '../../files/listing.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import type { Discovered } from '../../model/fingerprint.ts';
import type { OutputRoot } from '../../model/task-outputs.ts';
import { capped, describeDifference } from './compare.ts';
import { changedSettings } from './implementation.ts';

const PATH = 'path:';

/** The states of the files that actions said they had read, and the first that changed after they had started. */
export async function discoverFiles(
  paths: ReadonlySet<string>,
  startedAt: number,
  listed: readonly ListedRoot[],
  { host, outputs }: { readonly host: EngineHost; readonly outputs: readonly OutputRoot[] },
): Promise<{ files: Discovered; edited?: string }> {
  if (paths.size === 0) return { files: {} };
  const declared = new Set(listed.flatMap(({ entries }) => entries.map(({ path }) => path)));
  const files: Record<string, string> = {};
  let edited: string | undefined;
  for (const path of [...paths].sort()) {
    if (declared.has(path) || outputs.some((output) => isWithin(output.path, path))) continue;
    if (listed.some(({ root }) => covers(root, path))) continue;
    // Also outside the root: another checkout has to look beside itself, and not beside this one.
    files[PATH + relative(host.paths.root, path).replaceAll(sep, '/')] = await stateOf(path, host);
    const status = await host.fileSystem.stat(path);
    if (status?.kind === 'file' && changedSince(status, startedAt)) edited ??= host.paths.of(path);
  }
  return { files, edited };
}

/** Sentences about those of the files that are no longer as the actions found them. */
export async function describeFilesRead(recorded: Discovered, host: EngineHost): Promise<string[]> {
  const reasons: string[] = [];
  for (const [key, before] of Object.entries(recorded)) {
    if (!key.startsWith(PATH)) continue;
    const portable = key.slice(PATH.length);
    const now = await stateOf(resolve(host.paths.root, portable), host);
    if (now !== before) reasons.push(`Input ${describeDifference(portable, before, now)}`);
  }
  return capped(reasons, 'changes to files that it read');
}

/** The files among what was discovered, be they settings or not. */
export function filesAmong(recorded: Discovered, { paths }: EngineHost): string[] {
  return Object.keys(recorded).flatMap((key) => {
    const prefix = [PATH, 'file:'].find((one) => key.startsWith(one));
    return prefix ? resolve(paths.root, key.slice(prefix.length)) : [];
  });
}

/** Sentences about those of the settings that are no longer as the actions found them. */
export function describeSettingsRead(recorded: Discovered, task: Task): string[] {
  const settings = Object.fromEntries(Object.entries(recorded).filter(([key]) => !key.startsWith(PATH)));
  return changedSettings(settings, task).map(
    (key) => `${capitalize(describeSetting(key))}, which its action reads, changed.`,
  );
}

async function stateOf(path: string, { files, hasher, request }: EngineHost): Promise<string> {
  request.watch?.addFile(path);
  return files.remember(`state\0${path}`, [], async (fileSystem) => {
    const status = await fileSystem.stat(path);
    if (!status) return MISSING;
    return stateOfEntry({ path, relativePath: '', status }, hasher);
  });
}
