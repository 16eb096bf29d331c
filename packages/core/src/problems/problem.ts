import type { Origin } from './origin.ts';

/** A place in one of the user's files. Lines and columns count from 1. */
export interface SourceLocation {
  /** An absolute path. */
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** A place, or a recorded call whose place in the user's files is worked out only if it has to be shown. */
export type Place = SourceLocation | Origin;

/** Something that went wrong, as data: what, why, where, and what to try. */
export interface Problem<Where = Place> {
  /** A stable name for this kind of problem, such as `missing-value`. */
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  /** When left out, it is the user's code that threw, or else the line that registered the task. */
  readonly location?: Where;
  /** Further places that play a part. */
  readonly notes?: readonly { readonly message: string; readonly location?: Where }[];
  readonly hint?: string;
  /** What the command ends with in place of 1, if this is the build's first failure. */
  readonly exitCode?: number;
}

/** Fails the task or the build with a problem that is shown as it is, without a stack. */
export class BuildError extends Error {
  override readonly name = 'BuildError';
  readonly problem: Problem;

  constructor(problem: Problem, options?: ErrorOptions) {
    super(problem.message, options);
    this.problem = problem;
  }
}
