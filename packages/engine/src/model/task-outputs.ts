import type { Task } from '@treadle/core';
import { stateOf } from '@treadle/core/host';
import type { Outcome } from './events.ts';
import type { Discovered } from './fingerprint.ts';

/** A declared output, with its place worked out. */
export interface OutputRoot {
  readonly name: string;
  readonly kind: 'file' | 'directory';
  readonly path: string;
  readonly adoptsOverwritten: boolean;
}

/** What a task wrote, as pairs of a portable path and its state. Files of others in its folders are not in it. */
export type OutputStates = readonly (readonly [path: string, state: string])[];

export interface Result {
  readonly outcome: Exclude<Outcome, 'failed'>;
}

/** The result of running the actions or of restoring their outputs. */
export interface Produced extends Result {
  readonly discovered: Discovered;
  readonly audited: boolean;
  readonly warnings: readonly string[];
  /** How long the actions took, if they have just run. */
  readonly actionsMs?: number;
  /** Why the outputs may not match the fingerprint, if they may not. */
  readonly tainted?: string;
  /** The hashes of files whose content is known, by path. They need not be read back. */
  readonly hashes?: ReadonlyMap<string, string>;
}

export interface Snapshotted extends Produced {
  readonly outputs: OutputStates;
  /** A path among the outputs that the task did not write, if there is one. */
  readonly foreignPath: string | undefined;
}

/** The places of a task's outputs, as far as they are known before it runs. */
export function knownOutputsOf(task: Task): string[] {
  const { outputs } = stateOf(task);
  return outputs.declared.flatMap((output) => {
    try {
      return outputs.locate(output)?.map(({ path }) => path) ?? [];
    } catch {
      // Its place may depend on a task that has not run.
      return [];
    }
  });
}
