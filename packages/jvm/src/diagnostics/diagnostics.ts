import { relative } from 'node:path';
import { BuildError, type Problem, type SourceLocation, type Task } from '@treadle/core';

const MOST_ERRORS_SHOWN = 20;

/** Something that a tool found. */
export interface Diagnostic {
  /** A `note` is only printed. */
  readonly severity: 'error' | 'warning' | 'note';
  /** Its first line is the headline, and further lines are details. */
  readonly text: string;
  /** As the tool itself would print it. Default: the place, the severity and the text. */
  readonly rendered?: string;
  /** An absolute path. */
  readonly file?: string;
  /** It counts from 1, as `column` does. */
  readonly line?: number;
  readonly column?: number;
  /** What the user can try. */
  readonly hint?: string;
}

/** What diagnostics come from. */
export interface DiagnosticSource {
  /** Its problems have the codes `<code>-error` and `<code>-warning`. */
  readonly code: string;
  /** The subject of "… failed", such as `Compilation`. */
  readonly name: string;
}

/** Prints a tool's warnings, makes each warning and error a problem of the task, and throws if there is an error. */
export function reportDiagnostics(task: Task, source: DiagnosticSource, diagnostics: readonly Diagnostic[]): void {
  // The failure shows the errors.
  for (const one of diagnostics)
    task.logger[one.severity === 'error' ? 'info' : 'warn'](one.rendered ?? render(task, one));
  for (const one of diagnostics) if (one.severity !== 'note') task.reportProblem(problemOf(source, one), one.severity);
  throwErrors(source, diagnostics);
}

/** The first error is the problem, and the next ones are its notes. */
export function throwErrors(source: DiagnosticSource, diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const [first, ...others] = errors.slice(0, MOST_ERRORS_SHOWN);
  if (!first) return;
  const problem = problemOf(source, first);
  const hidden = errors.length - MOST_ERRORS_SHOWN;
  throw new BuildError({
    ...problem,
    message: `${source.name} failed${errors.length > 1 ? ` with ${errors.length} errors` : ''}: ${problem.message}`,
    detail: problem.detail ?? '',
    notes: [
      ...others.map((error) => ({ message: error.text, location: locationOf(error) })),
      ...(hidden > 0 ? [{ message: `There are ${hidden} more, which -i shows.` }] : []),
    ],
  });
}

function problemOf({ code }: DiagnosticSource, diagnostic: Diagnostic): Problem {
  const { severity, text, hint } = diagnostic;
  const [message = '', ...rest] = text.split(/\r?\n/);
  const detail = rest.map((line) => line.replace(/^ {2}/, '')).join('\n') || undefined;
  return { code: `${code}-${severity}`, message, detail, location: locationOf(diagnostic), hint };
}

function locationOf({ file, line, column }: Diagnostic): SourceLocation | undefined {
  return file === undefined ? undefined : { file, line, column };
}

function render({ project }: Task, { severity, text, file, line, column }: Diagnostic): string {
  const place = file && [relative(project.context.rootDirectory, file), line, column].filter(Boolean).join(':');
  return [place, severity, text].filter(Boolean).join(': ');
}
