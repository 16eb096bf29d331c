import { inspect } from 'node:util';
import { BuildError, type Place, type Problem, type SourceLocation, type Task } from '@treadle/core';
import { stateOf } from '@treadle/core/host';
import { errorCode } from '../system/errors.ts';
import type { Failure } from './events.ts';
import { framesOf } from './stack.ts';

const SYSTEM_HINTS: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space and build again.',
  EDQUOT: 'The disk quota is used up. Free some space and build again.',
  EROFS: 'The file system is read-only.',
  EACCES: 'Check the permissions of the file and its folders.',
  ENAMETOOLONG: 'The name is longer than this file system allows. Shorten it.',
};

/** Turns whatever was thrown into plain data that points into the user's own files. */
export function describeFailure(
  error: unknown,
  task: Task | undefined,
  isUserFile: (file: string) => boolean,
): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  const problem = locateProblem(error instanceof BuildError ? error.problem : problemOf(error), isUserFile);
  return {
    task: task?.path,
    problem: {
      ...problem,
      location:
        problem.location ??
        locate({ stack: stack ?? '' }, isUserFile) ??
        (task && locate(stateOf(task).registeredAt, isUserFile)),
    },
    stack: error instanceof Error ? stackWithCauses(error) : undefined,
  };
}

/** Turns the recorded calls in a problem into places in the user's own files. */
export function locateProblem(problem: Problem, isUserFile: (file: string) => boolean): Problem<SourceLocation> {
  return {
    ...problem,
    location: locate(problem.location, isUserFile),
    notes: problem.notes?.map(({ message, location }) => ({ message, location: locate(location, isUserFile) })),
  };
}

function locate(place: Place | undefined, isUserFile: (file: string) => boolean): SourceLocation | undefined {
  return place && 'stack' in place ? framesOf(place.stack).find(({ file }) => isUserFile(file)) : place;
}

function problemOf(error: unknown): Problem {
  if (!(error instanceof Error)) {
    return { code: 'thrown', message: typeof error === 'string' ? error : `Something threw ${inspect(error)}.` };
  }
  return {
    code: 'thrown',
    message: error.name === 'Error' && error.message ? error.message : `${error.name}: ${error.message}`,
    detail: error.cause instanceof Error ? `Caused by: ${error.cause.message}` : undefined,
    hint: SYSTEM_HINTS[errorCode(error) ?? ''],
  };
}

function stackWithCauses(error: Error): string {
  const chain = new Set<Error>();
  for (let link: unknown = error; link instanceof Error && !chain.has(link); link = link.cause) chain.add(link);
  return [...chain].map((link) => link.stack).join('\nCaused by: ');
}
