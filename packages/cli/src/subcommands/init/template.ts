import type { Files } from '../../files.ts';
import type { Pin } from '../wrapper/launcher.ts';

export interface NewProject {
  readonly root: string;
  readonly name: string;
  readonly packageName: string;
  /** Where Treadle comes from. */
  readonly pin: Pin;
}

/** One value of `--type`. */
export interface Template {
  readonly description: string;
  /** What the question for `--package` calls it. */
  readonly packageLabel: string;
  defaultPackage(name: string): string;
  /** Says what is wrong with the value of `--package`, if anything. */
  checkPackage(packageName: string): string | undefined;
  /** The project itself. If one of these files exists, nothing is written. */
  files(project: NewProject): Files;
  /** What Git should ignore besides the state and outputs of Treadle. */
  readonly ignored?: readonly string[];
  /** The tasks to try first. */
  readonly firstTasks: readonly string[];
}

/** A project that is about to be written, from a template or from another tool's build. */
export interface Draft extends Pick<Template, 'ignored' | 'firstTasks'> {
  readonly name: string;
  /** If one of these files exists, nothing is written. */
  files(pin: Pin): Files;
  /** What the user should read before trying it. */
  readonly remarks?: string;
}

/** Any text as a TypeScript string. */
export function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export function settingsScript(name: string): string {
  return `import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: ${quoted(name)},
});
`;
}
