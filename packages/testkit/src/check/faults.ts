const MOST_FILES_NAMED = 5;

const DECLARE_INPUT =
  'Declare a file with @InputFile or inputs.file(…), and a value with @Input or inputs.property(…), in place of ' +
  '@Internal. Read variables through project.providers.env, not process.env.';

/** What to mend, for each reason that the engine may give for running a task. The first that fits is shown. */
const REMEDIES: readonly [RegExp, string][] = [
  [
    /declares no outputs/,
    'Declare what it writes, with @OutputFile, @OutputDirectory or outputs.file(…). A task that only checks can write a report.',
  ],
  [/upToDateWhen/, 'Remove the condition, and declare what it looks at as an input.'],
  [
    /^(Input (file|folder)|During its last run)/,
    'Something rewrites that input in each build. Write results only to outputs, and keep those out of the inputs.',
  ],
  [/^Input '/, 'That input must be the same in each build, so keep times and random values out of it.'],
  [/^Output/, 'Its outputs must stay where and as it left them. Give it a fixed place that no other task changes.'],
];

/** The ways in which a task can be ill behaved. Each error says what was seen, and then what to mend. */
export class Faults {
  constructor(private readonly task: string) {}

  failed(when: string, report: string): Error {
    return this.#fault(`cannot be checked, because the build fails ${when}`, ['', report]);
  }

  undeclaredFiles(report: string): Error {
    return this.#fault('is not clean under --strict', ['', report]);
  }

  idle(outcome: string, reasons: readonly string[]): Error {
    return this.#fault(`cannot be checked, because it has nothing to do: its first outcome is ${outcome}`, [
      ...reasons,
      'Give the build the files that the task works on, and name a task that has actions.',
    ]);
  }

  notUpToDate(reasons: readonly string[]): Error {
    const remedy = REMEDIES.find(([pattern]) => reasons.some((reason) => pattern.test(reason)))?.[1];
    return this.#fault('is not up to date on a second run', [
      ...reasons,
      remedy ?? 'Its inputs and outputs must not change from one build to the next.',
    ]);
  }

  notCacheable(reasons: readonly string[]): Error {
    return this.#fault('is not stored in the build cache', [
      ...reasons,
      'Mark its class with @CacheableTask or call outputs.cacheIf(() => true), and give it outputs of its own.',
      'If it is not worth caching, pass { cacheable: false }.',
    ]);
  }

  notRestored(reasons: readonly string[]): Error {
    return this.#fault('is not restored from the build cache in another folder', [
      ...reasons,
      "An input depends on the folder. Declare a file itself, not the text of its path, and avoid @PathSensitive('absolute').",
    ]);
  }

  undeclaredOutputs(files: readonly string[]): Error {
    return this.#fault(`writes ${list(files)}, which the build cache does not restore`, [
      'Declare all that it and its processes write, with @OutputFile or @OutputDirectory.',
    ]);
  }

  writesItsFolder(files: readonly string[]): Error {
    return this.#fault(
      `writes the path of its folder into ${list(files)}, so the cache gives other folders a wrong result`,
      ['Write paths relative to the project, or do not cache the task.'],
    );
  }

  notReproducible(files: readonly string[]): Error {
    return this.#fault(`writes another ${list(files)} when it runs again with the same inputs`, [
      'Keep times, random values and chance orders out of its outputs, or the tasks that read them run again too.',
      'If they belong there, pass { reproducible: false }.',
    ]);
  }

  missedChange(name: string): Error {
    return this.#fault(`does not run again after the change '${name}'`, [DECLARE_INPUT]);
  }

  /** Without files, the forced run failed. */
  missedFile(change: string, files?: readonly string[]): Error {
    const effect = files ? `writes another ${list(files)}` : 'fails';
    return this.#fault(`does not run again after ${change}`, [
      `Yet it depends on that file: a forced run ${effect}.`,
      DECLARE_INPUT,
    ]);
  }

  staleOutputs(change: string, files: readonly string[]): Error {
    return this.#fault(`leaves another ${list(files)} after ${change} than a run from nothing does`, [
      'An incremental action must handle files that were added, modified and removed, or call changes.startOver(…).',
    ]);
  }

  #fault(what: string, lines: readonly string[]): Error {
    const below = lines.flatMap((line) => line.split('\n')).map((line) => `  ${line}`.trimEnd());
    return new Error([`Task '${this.task}' ${what}.`, ...below].join('\n'));
  }
}

function list(files: readonly string[]): string {
  const named = files.slice(0, MOST_FILES_NAMED).map((name) => `'${name}'`);
  return named.join(', ') + (files.length > named.length ? ` and ${files.length - named.length} more` : '');
}
