// The daemon's client uses this file too, so it imports nothing.

/** Options of tasks whose value often starts with a dash, and must not be taken for one of Treadle's flags. */
export const VERBATIM_OPTIONS: ReadonlySet<string> = new Set(['--args', '--tests']);

/** Whether `--json` is given. It has to be known even of a command line that cannot be parsed. */
export function wantsJson(argv: readonly string[]): boolean {
  for (let index = 0; index < argv.length && argv[index] !== '--'; index++) {
    if (argv[index] === '--json') return true;
    if (VERBATIM_OPTIONS.has(argv[index] as string)) index++;
  }
  return false;
}
