import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isWithin, type Problem, type SourceLocation } from '@treadle/core';
import { type BuildEvent, below } from '@treadle/engine';
import { attempt } from '@treadle/engine/system';
import type { Writer } from './streams.ts';

/** Of each severity. More would only bury the log. */
const MOST_ANNOTATIONS = 50;

interface Annotation {
  readonly severity: 'error' | 'warning';
  readonly title: string;
  readonly message: string;
  readonly location: SourceLocation | undefined;
}

/** Prints a build's problems and failed tests at its end, as the workflow commands of GitHub Actions. */
export class GitHubAnnotations {
  readonly #commands = { error: new Set<string>(), warning: new Set<string>() };
  /** The tasks whose failure is a mere summary of what they have reported. */
  readonly #explained = new Set<string>();
  readonly #workspace: string;

  constructor(
    private readonly out: Writer,
    workspace: string,
  ) {
    this.#workspace = realPathOf(workspace);
  }

  handle(event: BuildEvent): void {
    if (event.type === 'problem') {
      if (event.severity === 'error') this.#explained.add(event.task);
      this.#add({ severity: event.severity, title: `Task ${event.task}`, ...partsOf(event.problem) });
    } else if (event.type === 'test-finished' && event.outcome === 'failed') {
      const { task, suite, name, message, location } = event;
      this.#explained.add(task);
      const title = name === suite ? name : `${suite} > ${name}`;
      this.#add({ severity: 'error', title, message: message || 'The test failed.', location });
    } else if (event.type === 'failure' && !(event.task && this.#explained.has(event.task))) {
      const title = event.task ? `Task ${event.task} failed` : 'The build failed';
      this.#add({ severity: 'error', title, ...partsOf(event.problem) });
    } else if (event.type === 'build-finished') {
      for (const command of [...this.#commands.error, ...this.#commands.warning]) this.out.write(command);
    }
  }

  #add({ severity, title, message, location }: Annotation): void {
    const commands = this.#commands[severity];
    if (commands.size >= MOST_ANNOTATIONS) return;
    const file = location && this.#inWorkspace(location.file);
    const place = file ? { file, line: location.line, col: location.line && location.column } : {};
    const properties = Object.entries({ ...place, title })
      .filter(([, value]) => value)
      .map(([name, value]) => `${name}=${escapeText(String(value), /[%\r\n:,]/g)}`);
    const elsewhere = location && !file ? `\nat ${[location.file, location.line].filter(Boolean).join(':')}` : '';
    commands.add(`::${severity} ${properties.join(',')}::${escapeText(message + elsewhere, /[%\r\n]/g)}\n`);
  }

  /** GitHub knows a file only by its path from the top of the checkout. */
  #inWorkspace(file: string): string | undefined {
    const path = [file, realPathOf(file)].find((spelling) => isWithin(this.#workspace, spelling));
    return path && below(this.#workspace, path);
  }
}

function partsOf({ message, detail, hint, location }: Problem<SourceLocation>): Omit<Annotation, 'severity' | 'title'> {
  return { message: [message, detail, hint].filter(Boolean).join('\n'), location };
}

/** `special` matches what the runner would take for the command's own syntax. */
function escapeText(text: string, special: RegExp): string {
  return stripVTControlCharacters(text)
    .replace(/[^\P{Cc}\t\r\n]/gu, '\ufffd')
    .replace(special, encodeURIComponent);
}

function realPathOf(path: string): string {
  return attempt(() => realpathSync.native(path)) ?? resolve(path);
}
