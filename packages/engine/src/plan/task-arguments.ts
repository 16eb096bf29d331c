import { didYouMean, type Task } from '@treadle/core';
import { type CommandLineOption, stateOf } from '@treadle/core/host';
import type { BuildCommand } from '../model/command.ts';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import { UsageError } from '../model/usage-error.ts';
import { selectTasks } from './select-tasks.ts';

export interface RequestedTasks {
  /** In the order of the command line. */
  readonly tasks: readonly Task[];
  /** Those that `--rerun` follows. */
  readonly rerun: ReadonlySet<Task>;
}

/** Selects the named tasks and sets their options. Only a task knows whether its flag takes a value. */
export function readTaskArguments(
  build: ConfiguredBuild,
  { taskArguments, commandFlags = [] }: BuildCommand,
): RequestedTasks {
  const rest = taskArguments.length > 0 ? [...taskArguments] : ['help'];
  const tasks: Task[] = [];
  const rerun = new Set<Task>();
  while (rest.length > 0) {
    const selected = selectTasks(build, rest.shift() as string).map((task) => task.get());
    tasks.push(...selected);
    const lists = new Map<string, string[]>();
    while (rest[0]?.startsWith('--')) {
      const flag = rest.shift() as string;
      if (flag === '--rerun') for (const task of selected) rerun.add(task);
      else applyFlag(selected, flag, rest, lists, commandFlags);
    }
  }
  return { tasks, rerun };
}

function applyFlag(
  tasks: readonly Task[],
  flag: string,
  rest: string[],
  lists: Map<string, string[]>,
  commandFlags: readonly string[],
): void {
  const cut = flag.indexOf('=');
  const name = flag.slice(2, cut < 0 ? undefined : cut);
  const all = tasks.flatMap((task) => stateOf(task).options);
  const isFor = (option: CommandLineOption): boolean =>
    option.name === name || (option.type === 'boolean' && `no-${option.name}` === name);
  const options = all.filter(isFor);
  const owner = `task '${tasks[0]?.path}'`;
  if (!options[0]) {
    if (commandFlags.includes(`--${name}`)) {
      throw new UsageError({
        code: 'unknown-option',
        message: `'--${name}' is not an option of ${owner}.`,
        hint: "Put Treadle's own flags before '--'.",
      });
    }
    const flags = [...all.map((option) => `--${option.name}`), '--rerun', ...commandFlags];
    throw new UsageError({
      code: 'unknown-option',
      message: `'--${name}' is neither a flag of Treadle nor an option of ${owner}.`,
      hint: didYouMean(`--${name}`, flags) ?? `Run 'treadle --help' or 'treadle help --task ${tasks[0]?.path}'.`,
    });
  }

  const { type } = options[0];
  const text = cut >= 0 ? flag.slice(cut + 1) : type === 'boolean' ? undefined : rest.shift();
  if ((text === undefined) !== (type === 'boolean')) {
    const needs = type === 'boolean' ? 'takes no value' : 'needs a value';
    throw new UsageError({ code: 'bad-option', message: `The option '--${name}' of ${owner} ${needs}.` });
  }
  if (type === 'list') lists.set(name, [...(lists.get(name) ?? []), text as string]);
  for (const option of options) {
    const value = text === undefined ? option.name === name : readValue(option, text, owner);
    option.apply(lists.get(name) ?? value);
  }
}

function readValue({ name, type, values }: CommandLineOption, text: string, owner: string): string | number {
  const reject = (wanted: string, hint?: string): UsageError =>
    new UsageError({
      code: 'bad-option',
      message: `The option '--${name}' of ${owner} takes ${wanted}, not '${text}'.`,
      hint,
    });
  if (values && !values.includes(text)) {
    throw reject(values.map((value) => `'${value}'`).join(' or '), didYouMean(text, values));
  }
  if (type !== 'number') return text;
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw reject('a number');
  return Number(text);
}
