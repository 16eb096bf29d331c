import type { Task } from '@treadle/core';
import { type DefaultProject, type SettingReads, stateOf } from '@treadle/core/host';
import type { BuildSource } from '../../model/build-source.ts';
import { compareText } from '../../model/configured-build.ts';
import type { InputFingerprint } from '../../model/fingerprint.ts';
import { hashData } from '../../system/hash.ts';

/**
 * Fingerprints the code that a task runs. A class stands for its file and that file's imports. A function from a
 * script can close over anything there, so it stands for the project's whole script and the settings read by it.
 */
export async function fingerprintImplementation(
  task: Task,
  inputsHoldCode: boolean,
  source: BuildSource,
): Promise<Pick<InputFingerprint, 'implementation' | 'code' | 'settings'>> {
  const { actions, classOrigins, configurationReads } = stateOf(task);
  const project = task.project as DefaultProject;
  const parts = await Promise.all(classOrigins.map((origin) => origin && source.codeOfClass(origin)));
  const usesScript = inputsHoldCode || parts.includes(undefined) || hasScriptActions(task);
  if (usesScript) parts.push(await source.codeOfProject(task.project.layout.projectDirectory.path));
  if (usesScript && project.configuredFrom) parts.push(await source.codeOfClass(project.configuredFrom));

  const reads = usesScript ? [...project.configurationReads, ...configurationReads] : [];
  return {
    implementation: `${task.constructor.name}(${actions.map(({ method }) => method ?? 'function').join(', ')})`,
    code: sortedRecord(parts.flatMap((part) => Object.entries(part ?? {}))),
    settings: hashSettings(new Map(reads)),
  };
}

export function hasScriptActions(task: Task): boolean {
  return stateOf(task).actions.some(({ method }) => method === undefined);
}

export function hashSettings(reads: SettingReads): Record<string, string> {
  return sortedRecord([...reads].map(([key, value]) => [key, hashData(value)]));
}

/** The keys of the settings that no longer have the recorded hashes. */
export function changedSettings(recorded: Readonly<Record<string, string>>, task: Task): string[] {
  const { settings } = task.project as DefaultProject;
  return Object.keys(recorded).filter((key) => hashData(settings.peek(key)) !== recorded[key]);
}

function sortedRecord(entries: [string, string][]): Record<string, string> {
  return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)));
}
