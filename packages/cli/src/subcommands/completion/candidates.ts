import type { BuildOutline, TaskOutline } from '@treadle/engine/outline';
import { isCommandName } from '../../arguments/command-names.ts';
import { FLAGS, type Flag } from '../../arguments/flags.ts';
import { CONSOLE_MODES } from '../../console/style.ts';
import { COMMANDS, type Command, type CommandOption, TASKS_OPERAND } from '../help/commands.ts';
import { gitRefs } from './git-refs.ts';

type Candidate = readonly [word: string, description?: string];

/** Descriptions by word, or the kind of path for the shell to list. */
export type Candidates = ReadonlyMap<string, string | undefined> | 'files' | 'folders';

type LoadOutline = (
  folder: string | undefined,
  properties: Record<string, string>,
) => Promise<BuildOutline | undefined>;

/** What may stand in place of `current`. The build is configured only if the answer depends on it. */
export async function candidatesFor(
  before: readonly string[],
  current: string,
  load: LoadOutline,
): Promise<Candidates> {
  const { words, values, awaited } = separateFlags(before);
  const properties = values['project-prop']?.map((text) => /^([^=]*)=?(.*)/s.exec(text)?.slice(1) ?? []);
  const loadOutline = (): ReturnType<LoadOutline> =>
    load(values['project-dir']?.at(-1), Object.fromEntries(properties ?? []));
  const [, attachedTo] = /^(--[^=]+)=/.exec(current) ?? [];
  const prefix = attachedTo ? `${attachedTo}=` : '';
  const offer = (candidates: readonly Candidate[]): Candidates =>
    new Map(candidates.map(([word, description]) => [prefix + word, description]));
  const offerTasks = (outline: BuildOutline | undefined): Candidates =>
    offer(taskNames(outline, current.slice(prefix.length)));

  const flag = awaited ?? flagNamed(attachedTo);
  if (flag === 'project-dir') return 'folders';
  if (flag === 'exclude-task') return offerTasks(await loadOutline());
  if (flag === 'affected') return offer(gitRefs(values['project-dir']?.at(-1)).map((ref) => [ref]));
  if (flag) return offer(flag === 'console' ? CONSOLE_MODES.map((mode) => [mode]) : []);

  const option = (attachedTo ?? words.at(-1))?.match(/^--([^=]+)$/)?.[1];
  if (isCommandName(words[0])) {
    const { options = {}, operand, operandChoices }: Command = COMMANDS[words[0]];
    const known = option && Object.hasOwn(options, option) ? (options[option] as CommandOption) : undefined;
    if (known?.value === 'folder') return 'folders';
    if (known?.value.startsWith('file')) return 'files';
    if (known) return offer(known.choices?.map((choice) => [choice]) ?? []);
    if (current.startsWith('-')) return offer([...flagWords(options), ...flagWords(FLAGS)]);
    if (!operand) return offer(flagWords(options));
    if (operand === TASKS_OPERAND) return offerTasks(await loadOutline());
    return operandChoices ? offer(words.length > 1 ? [] : operandChoices.map((choice) => [choice])) : 'files';
  }

  if (words.length === 0 && current.startsWith('-')) return offer(flagWords(FLAGS));
  const outline = await loadOutline();
  const options = optionsAfter(words, outline);
  if (options.some(({ name, takesValue }) => name === option && takesValue)) {
    return option === 'task' ? offerTasks(outline) : 'files';
  }
  if (current.startsWith('-')) {
    const own = options.map(({ name, description }): Candidate => [`--${name}`, description]);
    return offer([...own, ['--rerun', 'Runs the task even if it is up to date.'], ...flagWords(FLAGS)]);
  }
  const commands = Object.entries(words.length > 0 ? {} : COMMANDS);
  return offer([
    ...taskNames(outline, current),
    ...commands.map(([name, { description }]) => [name, description] as const),
  ]);
}

/** Unlike the real parser, this takes a line that is not finished. `awaited` is a flag that still lacks its value. */
function separateFlags(before: readonly string[]): {
  words: string[];
  values: Record<string, string[]>;
  awaited: string | undefined;
} {
  const words: string[] = [];
  const values: Record<string, string[]> = {};
  const rest = [...before];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, spelling, attached] = /^(--[^=]+|-\w)=?(.*)/s.exec(word) ?? [];
    const name = flagNamed(spelling);
    if (!name) words.push(word);
    else if ((FLAGS as Record<string, Flag>)[name]?.value) {
      const value = attached || rest.shift();
      if (value === undefined) return { words, values, awaited: name };
      values[name] = [...(values[name] ?? []), value];
    }
  }
  return { words, values, awaited: undefined };
}

function flagNamed(spelling: string | undefined): string | undefined {
  const flags = Object.entries<Flag>(FLAGS);
  return flags.find(([name, { short }]) => spelling === `--${name}` || (short && spelling === `-${short}`))?.[0];
}

function flagWords(flags: Readonly<Record<string, Flag>>): Candidate[] {
  return Object.entries(flags).map(([name, { description }]) => [`--${name}`, description]);
}

/** Bare names come first. Paths would crowd them out, and so wait for the first letter. */
function taskNames(outline: BuildOutline | undefined, typed: string): Candidate[] {
  return (outline?.tasks ?? []).flatMap((task) =>
    spellingsOf(task, outline as BuildOutline)
      .filter((word) => typed !== '' || !word.includes(':'))
      .map((word): Candidate => [word, task.description]),
  );
}

function spellingsOf({ project, name }: TaskOutline, { current }: BuildOutline): string[] {
  const [path, here] = [project, current].map((each) => (each === ':' ? ':' : `${each}:`)) as [string, string];
  return [path + name, ...(path.startsWith(here) ? [name, path.slice(here.length) + name] : [])];
}

/** The options of the last task on the line. */
function optionsAfter(words: readonly string[], outline: BuildOutline | undefined): TaskOutline['options'] {
  let options: TaskOutline['options'] = [];
  for (const [index, word] of words.entries()) {
    const isValue = options.some(({ name, takesValue }) => takesValue && words[index - 1] === `--${name}`);
    if (isValue || word.startsWith('-') || !outline) continue;
    options = outline.tasks.filter((task) => spellingsOf(task, outline).includes(word)).flatMap((task) => task.options);
  }
  return options;
}
