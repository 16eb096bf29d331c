import { didYouMean } from '@treadle/core';
import { type BuildOptions, UsageError } from '@treadle/engine';
import type { ConsoleOptions } from '../console/plain-console.ts';
import { CONSOLE_MODES, type ConsoleMode } from '../console/style.ts';
import { type CommandName, isCommandName } from './command-names.ts';
import { FLAGS, type Flag, type FlagName, LONG_FLAGS } from './flags.ts';
import { VERBATIM_OPTIONS } from './wants-json.ts';

/** The flags that stand for a command of their own. The first wins. */
const OTHER_ACTIONS = ['help', 'version', 'stop', 'status'] as const;

export interface CommandLine {
  readonly action: 'build' | CommandName | (typeof OTHER_ACTIONS)[number];
  readonly isContinuous: boolean;
  readonly writesReport: boolean;
  readonly projectDirectory: string | undefined;
  readonly taskArguments: readonly string[];
  readonly options: BuildOptions;
  readonly console: ConsoleOptions;
}

/**
 * Takes Treadle's own flags out, wherever they stand before `--`. The rest is left for the engine, because the options
 * that follow a task depend on the task. That is why no general parser will do.
 */
export function parseArguments(argv: readonly string[]): CommandLine {
  const given: [FlagName, string][] = [];
  const taskArguments: string[] = [];
  const rest = [...argv];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    const flag = matchFlag(argument);
    if (argument === '--') {
      taskArguments.push(...rest.splice(0));
    } else if (flag) {
      given.push([flag.name, takeValue(flag.name, flag.attached, rest)]);
    } else if (argument.startsWith('-') && !followsTask(argument, taskArguments)) {
      const name = argument.split('=', 1)[0] as string;
      throw usageError(`Unknown flag '${name}'.`, didYouMean(name, LONG_FLAGS));
    } else {
      taskArguments.push(argument, ...(VERBATIM_OPTIONS.has(argument) ? rest.splice(0, 1) : []));
    }
  }

  const all = (name: FlagName): string[] => given.filter(([other]) => other === name).map(([, value]) => value);
  const has = (name: FlagName): boolean => all(name).length > 0;
  const lastOf = (...names: FlagName[]): FlagName | undefined => given.findLast(([name]) => names.includes(name))?.[0];
  const action = OTHER_ACTIONS.find(has) ?? (isCommandName(taskArguments[0]) ? taskArguments[0] : 'build');
  if (has('json') && action !== 'build') {
    const what = isCommandName(action) ? action : `--${action}`;
    throw usageError(`'--json' is for builds, and '${what}' runs none.`, 'Leave one of them out.');
  }
  const level = lastOf('quiet', 'info');

  return {
    action,
    isContinuous: has('continuous'),
    writesReport: has('report'),
    projectDirectory: all('project-dir').at(-1),
    taskArguments,
    options: {
      properties: Object.fromEntries(all('project-prop').map(parseProperty)),
      excludedTasks: all('exclude-task'),
      affectedSince: all('affected').at(-1),
      dryRun: has('dry-run'),
      continueAfterFailure: has('continue'),
      rerunTasks: has('rerun-tasks'),
      offline: has('offline'),
      refreshDependencies: has('refresh-dependencies'),
      writeLocks: has('write-locks'),
      strict: has('strict'),
      describesTasks: has('report'),
      buildCache: lastOf('build-cache', 'no-build-cache') !== 'no-build-cache',
      maxWorkers: all('max-workers').map(parseWorkers).at(-1),
    },
    console: {
      mode: all('console').map(parseMode).at(-1) ?? 'auto',
      json: has('json'),
      level: level === 'quiet' || level === 'info' ? level : 'lifecycle',
      why: has('why') || level === 'info',
      stacktrace: has('stacktrace'),
      dryRun: has('dry-run'),
    },
  };
}

function matchFlag(argument: string): { name: FlagName; attached: string | undefined } | undefined {
  for (const [name, flag] of Object.entries<Flag>(FLAGS) as [FlagName, Flag][]) {
    if (argument === `--${name}` || (flag.short && argument === `-${flag.short}`)) return { name, attached: undefined };
    if (argument.startsWith(`--${name}=`)) return { name, attached: argument.slice(name.length + 3) };
    if (flag.value && flag.short && argument.startsWith(`-${flag.short}`)) {
      return { name, attached: argument.slice(2).replace(/^=/, '') };
    }
  }
  return undefined;
}

/** A long option may follow a task, and anything may be the value of such an option. */
function followsTask(argument: string, taskArguments: readonly string[]): boolean {
  return taskArguments.length > 0 && (argument.startsWith('--') || /^--[^=]+$/.test(taskArguments.at(-1) as string));
}

function takeValue(name: FlagName, attached: string | undefined, rest: string[]): string {
  const { value }: Flag = FLAGS[name];
  if (!value) {
    if (attached !== undefined) throw usageError(`'--${name}' takes no value.`);
    return '';
  }
  const text = attached ?? (rest[0]?.startsWith('--') ? undefined : rest.shift());
  if (!text) throw usageError(`'--${name}' needs a value.`, `Write --${name} <${value}>.`);
  return text;
}

function parseProperty(text: string): [string, string] {
  const cut = text.indexOf('=');
  if (cut === 0) throw usageError('A property needs a name.', 'Write -Pname=value.');
  return cut < 0 ? [text, ''] : [text.slice(0, cut), text.slice(cut + 1)];
}

function parseMode(text: string): ConsoleMode {
  const mode = CONSOLE_MODES.find((known) => known === text);
  if (!mode) throw usageError(`'${text}' is not a console mode.`, "Use 'auto', 'plain' or 'rich'.");
  return mode;
}

function parseWorkers(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw usageError(`'--max-workers' needs a whole number above 0, not '${text}'.`);
  return Number(text);
}

function usageError(message: string, hint = "Run 'treadle --help' to list the flags."): UsageError {
  return new UsageError({ code: 'bad-flag', message, hint });
}
