import type { Problem, SourceLocation, Task } from '@treadle/core';
import type { CompilerMessage } from '@treadle/jvm';

const MOST_ERRORS_SHOWN = 20;

/** The first error is the problem, and the next ones are its notes. */
export function compileProblem(messages: readonly CompilerMessage[]): Problem {
  const errors = messages.filter(({ severity }) => severity === 'error');
  const [first, ...others] = errors.slice(0, MOST_ERRORS_SHOWN);
  if (!first) return { code: 'compile-error', message: 'Compilation failed.' };
  const [headline, ...detail] = first.text.split('\n');
  const hidden = errors.length - MOST_ERRORS_SHOWN;
  return {
    code: 'compile-error',
    message: `Compilation failed${errors.length > 1 ? ` with ${errors.length} errors` : ''}: ${headline}`,
    detail: detail.map((line) => line.replace(/^ {2}/, '')).join('\n'),
    location: locationOf(first),
    notes: [
      ...others.map((error) => ({ message: error.text, location: locationOf(error) })),
      ...(hidden > 0 ? [{ message: `There are ${hidden} more, which -i shows.` }] : []),
    ],
    hint: hintFor(first),
  };
}

/** Tells of every error and warning, each with its place. */
export function reportMessages(task: Task, messages: readonly CompilerMessage[]): void {
  for (const found of messages) {
    const { severity, text } = found;
    if (severity === 'note') continue;
    const [message = '', ...rest] = text.split('\n');
    const detail = rest.map((line) => line.replace(/^ {2}/, '')).join('\n') || undefined;
    const problem = { code: `compile-${severity}`, message, detail, location: locationOf(found), hint: hintFor(found) };
    task.reportProblem(problem, severity);
  }
}

function locationOf({ file, line, column }: CompilerMessage): SourceLocation | undefined {
  return file === undefined ? undefined : { file, line, column };
}

function hintFor({ text }: CompilerMessage): string | undefined {
  if (text.startsWith('unmappable character')) return "Save the file as UTF-8, or set the task's encoding.";
  if (/^package \S+ does not exist/.test(text))
    return 'If the package is in a library or another project, add that dependency.';
  if (text.startsWith('module not found'))
    return 'A library counts as a module only if it has a module-info or an Automatic-Module-Name.';
  if (text.includes('\\ufeff'))
    return 'The file starts with a byte-order mark, which javac does not take. Save it without one.';
  return undefined;
}
