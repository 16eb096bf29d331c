// The daemon's client uses this file too, so it imports nothing.

/** As the first word, each of these is a command of Treadle's own, and not a task. */
export const COMMAND_NAMES = ['init', 'wrapper', 'add', 'editor', 'checkScripts', 'graph', 'completion'] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

/** What the shells' completion scripts call, with the words typed so far. Installed scripts rely on it. */
export const COMPLETE = '__complete';

export function isCommandName(word: string | undefined): word is CommandName {
  return (COMMAND_NAMES as readonly unknown[]).includes(word);
}
