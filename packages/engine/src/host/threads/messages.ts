import { BuildError, type LogLevel, type Place, type Problem, type Progress } from '@treadle/core';
import type { FileUse } from '../../files/reads/read-record.ts';
import { errorCode } from '../../system/errors.ts';

/** To a thread. */
export interface Job {
  readonly id: string;
  readonly input: unknown;
  readonly notesUses: boolean;
}

/** From a thread, while it works. */
export type Report =
  | { readonly type: 'output'; readonly level: LogLevel; readonly text: string }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'uses'; readonly uses: readonly FileUse[] };

/** From a thread, once for each job. */
export type Ending =
  { readonly type: 'result'; readonly value: unknown } | { readonly type: 'failure'; readonly error: PackedError };

/** Cloning an error would lose its name, its code and its problem. */
interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
  readonly problem?: Problem;
  readonly cause?: PackedError;
}

export function packError(error: unknown, withCause = true): PackedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack } = error;
  const cause = withCause && error.cause !== undefined ? packError(error.cause, false) : undefined;
  const problem = error instanceof BuildError ? packProblem(error.problem) : undefined;
  return { name, message, stack, code: errorCode(error), problem, cause };
}

export function unpackError({ problem, cause, ...members }: PackedError): Error {
  const options = cause && { cause: unpackError(cause) };
  return Object.assign(problem ? new BuildError(problem, options) : new Error('', options), members);
}

function packProblem(problem: Problem): Problem {
  // The stack of an origin is not enumerable.
  const pack = (place: Place | undefined): Place | undefined =>
    place && 'stack' in place ? { stack: place.stack } : place;
  const notes = problem.notes?.map(({ message, location }) => ({ message, location: pack(location) }));
  return { ...problem, location: pack(problem.location), notes };
}

export function cannotCopy(what: 'input' | 'result', id: string, detail: string): BuildError {
  return new BuildError({
    code: 'not-copyable',
    message: `The ${what} of worker '${id}' cannot be copied between threads.`,
    detail,
    hint: "Use plain data: a provider's value, and a file's path.",
  });
}
