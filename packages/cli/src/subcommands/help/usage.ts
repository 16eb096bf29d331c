import { isCommandName } from '../../arguments/command-names.ts';
import { FLAGS, type Flag } from '../../arguments/flags.ts';
import { COMMANDS } from './commands.ts';

/** The text of `--help`, which is about one command if `firstWord` names it. */
export function usage(firstWord: string | undefined): string {
  if (isCommandName(firstWord)) {
    const { description, operand, options } = COMMANDS[firstWord];
    const line = ['Usage: treadle', firstWord, operand, options && '[options]'].filter(Boolean).join(' ');
    return `${[line, description, options && flagTable(options)].filter(Boolean).join('\n\n')}\n`;
  }
  const commands = Object.entries(COMMANDS).map(
    ([name, { operand, description }]): Row => [operand ? `${name} ${operand}` : name, description],
  );
  return `Usage: treadle [flags] [task [task options]]…
       treadle [flags] <command> [options]

':app:jar' is one task, 'jar' is that task in this project and all below it, and 'cJ' abbreviates 'compileJava'.
'treadle tasks' lists the tasks, and 'treadle help --task <task>' lists the options of one.

Commands, whose options 'treadle <command> --help' lists:
${table(commands)}

Flags:
${flagTable(FLAGS)}

Exit codes: 0 success, 1 failed build, 2 wrong usage, 130 interrupted.
`;
}

type Row = readonly [label: string, description: string];

function flagTable(flags: Readonly<Record<string, Flag>>): string {
  return table(
    Object.entries(flags).map(([name, { short, value, description }]) => [
      `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
      description,
    ]),
  );
}

function table(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, description]) => `  ${label.padEnd(width)}  ${description}`).join('\n');
}
