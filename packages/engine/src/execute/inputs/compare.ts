import { capitalize, describeSetting } from '@treadle/core/host';
import { describeChange, isFileState } from '../../files/file-state.ts';
import type { FilesFingerprint, InputFingerprint } from '../../model/fingerprint.ts';

const MOST_FILES_NAMED = 10;

export interface FileDifference {
  readonly path: string;
  readonly relativePath: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** The keys under which two records differ. */
export function changedKeys<T>(
  before: Readonly<Record<string, T>>,
  after: Readonly<Record<string, T>>,
  identify: (value: T) => unknown = (value) => value,
): string[] {
  return [...new Set([...Object.keys(after), ...Object.keys(before)])].filter(
    (key) =>
      !Object.hasOwn(before, key) ||
      !Object.hasOwn(after, key) ||
      identify(before[key] as T) !== identify(after[key] as T),
  );
}

/** Sentences about all that changed except input files. */
export function describeSetupChanges(before: InputFingerprint, after: InputFingerprint): string[] {
  const reasons: string[] = [];
  if (before.implementation !== after.implementation) {
    reasons.push(`Its type or actions changed from ${before.implementation} to ${after.implementation}.`);
  }
  const code = changedKeys(before.code, after.code).map((name) => {
    if (before.code[name] === undefined) return `It now uses the code in '${name}'.`;
    return after.code[name] === undefined
      ? `It no longer uses the code in '${name}'.`
      : `The code in '${name}' changed.`;
  });
  reasons.push(...capped(code, 'changes to its code'));
  for (const key of changedKeys(before.settings, after.settings)) {
    reasons.push(`${capitalize(describeSetting(key))}, which its script reads, changed.`);
  }
  for (const name of changedKeys(before.values, after.values, ({ hash }) => hash)) {
    const [old, now] = [before.values[name], after.values[name]];
    if (!old || !now) reasons.push(`Input '${name}' was ${old ? 'removed' : 'added'}.`);
    else if (old.shown && now.shown) reasons.push(`Input '${name}' changed from ${old.shown} to ${now.shown}.`);
    else reasons.push(`Input '${name}' changed.`);
  }
  for (const name of changedKeys(before.outputs, after.outputs)) {
    const [old, now] = [before.outputs[name], after.outputs[name]];
    reasons.push(`Output '${name}' ${old && now ? `moved from ${old} to ${now}` : old ? 'was removed' : 'was added'}.`);
  }
  return reasons;
}

export function describeFileChanges(name: string, before?: FilesFingerprint, after?: FilesFingerprint): string[] {
  const differences = diffFiles(before, after);
  if (differences.length === 0) {
    const what = before && after ? 'has its files in another order or place' : before ? 'was removed' : 'was added';
    return [`Input '${name}' ${what}.`];
  }
  return capped(
    differences.map(({ path, before, after }) => `Input ${describeDifference(path, before, after)}`),
    `changes to input '${name}'`,
  );
}

export function describeDifference(path: string, before: string | undefined, after: string | undefined): string {
  return `${isFileState(before) || isFileState(after) ? 'file' : 'folder'} '${path}' ${describeChange(before, after)}.`;
}

/** Removals come first, so that an incremental action can apply the differences in order. */
export function diffFiles(before?: FilesFingerprint, after?: FilesFingerprint): FileDifference[] {
  const index = (files?: FilesFingerprint): Map<string, FilesFingerprint['entries'][number]> =>
    new Map(files?.entries.map((entry) => [`${entry[0]}\0${entry[1]}`, entry]));
  const [old, now] = [index(before), index(after)];
  const differences: FileDifference[] = [];
  for (const [key, [path, relativePath, state]] of old) {
    if (!now.has(key)) differences.push({ path, relativePath, before: state, after: undefined });
  }
  for (const [key, [path, relativePath, state]] of now) {
    const earlier = old.get(key)?.[2];
    if (earlier !== state) differences.push({ path, relativePath, before: earlier, after: state });
  }
  return differences;
}

/** Whether the files that are in both come in the same order. */
export function keepsOrder(before: FilesFingerprint, after: FilesFingerprint | undefined): boolean {
  const [old, now] = [before, after].map((files) => new Set(files?.entries.map(([path]) => path))) as [
    Set<string>,
    Set<string>,
  ];
  const shared = [...now].filter((path) => old.has(path));
  return [...old].filter((path) => now.has(path)).every((path, index) => path === shared[index]);
}

export function capped(reasons: string[], what: string): string[] {
  const hidden = reasons.length - MOST_FILES_NAMED;
  return hidden > 1 ? [...reasons.slice(0, MOST_FILES_NAMED), `There are ${hidden} more ${what}.`] : reasons;
}
