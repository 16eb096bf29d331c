import type * as NodeFs from 'node:fs';
import type { ParsedArguments } from '@treadle/cli/host';
import type { BuildEvent } from '@treadle/engine';

/** Where a build runs. */
export interface Site {
  readonly fs: typeof NodeFs;
  readonly root: string;
  readonly home: string;
}

export interface Invocation {
  readonly argv: readonly string[];
  readonly parsed: ParsedArguments;
  readonly environment: Readonly<Record<string, string | undefined>>;
}

export interface Transcript {
  readonly succeeded: boolean;
  readonly events: readonly BuildEvent[];
  readonly output: string;
}

/** Runs builds at one site. Between two of them it may keep something warm, such as a JVM, until it is closed. */
export interface Runner {
  run(invocation: Invocation): Promise<Transcript>;
  close(): Promise<void>;
}
