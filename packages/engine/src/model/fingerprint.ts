import type { CodeHashes } from './build-source.ts';

/** All that a task's result depends on, as plain data that is the same in any checkout. */
export interface InputFingerprint {
  /** The task's class and the shape of its list of actions. */
  readonly implementation: string;
  readonly code: CodeHashes;
  /** Hashes of the settings read while configuring, which functions from scripts may have closed over. */
  readonly settings: Readonly<Record<string, string>>;
  readonly values: Readonly<Record<string, ValueFingerprint>>;
  readonly files: Readonly<Record<string, FilesFingerprint>>;
  /** The kind and place of each output. */
  readonly outputs: Readonly<Record<string, string>>;
}

export interface ValueFingerprint {
  readonly hash: string;
  /** For `--why`. Left out for a secret, and for a value too long to show. */
  readonly shown?: string;
}

export interface FilesFingerprint {
  /** Covers only what counts under the input's path sensitivity. */
  readonly hash: string;
  /** For saying what changed. */
  readonly entries: readonly FileFingerprint[];
}

export type FileFingerprint = readonly [path: string, relativePath: string, state: string];

/** What actions read without declaring it: hashes by the keys of settings, and states by `path:` and a path. */
export type Discovered = Readonly<Record<string, string>>;
