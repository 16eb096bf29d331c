import { BuildError, type SourceLocation, type Task } from '@treadle/core';

const MOST_ERRORS_SHOWN = 20;

/** An error that tsc or esbuild reported. */
export interface ToolError {
  readonly text: string;
  readonly location?: SourceLocation;
}

/** Reports every error. In the failure that it returns, the first is the problem, and the next ones are its notes. */
export function toolFailure(
  task: Task,
  code: string,
  activity: string,
  errors: readonly ToolError[],
  hint?: string,
): BuildError {
  for (const { text, location } of errors) task.reportProblem({ code, ...partsOf(text), location });
  const [first, ...others] = errors.slice(0, MOST_ERRORS_SHOWN) as [ToolError, ...ToolError[]];
  const hidden = errors.slice(MOST_ERRORS_SHOWN);
  for (const { text, location } of hidden) task.logger.info(`${location?.file}:${location?.line}: ${text}`);
  const { message: headline, detail } = partsOf(first.text);
  return new BuildError({
    code,
    message: `${activity} failed${errors.length > 1 ? ` with ${errors.length} errors` : ''}: ${headline}`,
    detail,
    location: first.location,
    notes: [
      ...others.map(({ text, location }) => ({ message: text, location })),
      ...(hidden.length > 0 ? [{ message: `There are ${hidden.length} more, which -i shows.` }] : []),
    ],
    hint,
  });
}

function partsOf(text: string): { message: string; detail: string | undefined } {
  const [message = '', ...rest] = text.split('\n');
  return { message, detail: rest.map((line) => line.replace(/^ {2}/, '')).join('\n') || undefined };
}
