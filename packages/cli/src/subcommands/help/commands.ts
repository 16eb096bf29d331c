import type { CommandName } from '../../arguments/command-names.ts';
import type { Flag } from '../../arguments/flags.ts';
import { GRAPH_FORMATS } from '../graph/formats.ts';
import { TEMPLATES } from '../init/templates.ts';

export interface CommandOption extends Flag {
  readonly value: string;
  readonly choices?: readonly string[];
}

export interface Command {
  readonly description: string;
  /** What `--help` calls the words after the command, if it takes any. */
  readonly operand?: string;
  readonly operandChoices?: readonly string[];
  readonly options?: Readonly<Record<string, CommandOption>>;
}

export const TASKS_OPERAND = '<task>…';

const PIN_OPTIONS = {
  'treadle-version': { value: 'version', description: 'Pins that version from the npm registry.' },
  tarball: { value: 'file or URL', description: 'Pins that tarball of @treadle/cli, with its checksum.' },
  checkout: { value: 'folder', description: 'Runs Treadle from that checkout of its source.' },
};

export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  init: {
    description: 'Creates a project. On a terminal it asks for what is not given.',
    options: {
      type: {
        value: 'type',
        description: `One of ${Object.keys(TEMPLATES).join(', ')}.`,
        choices: Object.keys(TEMPLATES),
      },
      from: { value: 'tool', description: "With 'maven', imports the build in the folder.", choices: ['maven'] },
      name: { value: 'name', description: "The project's name. Default: the folder's." },
      package: { value: 'name', description: 'The Java package, or the name on npm.' },
      ...PIN_OPTIONS,
    },
  },
  wrapper: {
    description: 'Writes treadlew and treadlew.bat, which run a pinned Treadle.',
    options: PIN_OPTIONS,
  },
  add: {
    description: 'Installs plugins in the project, and shows how to apply them.',
    operand: '<package>…',
  },
  editor: {
    description: 'Gives editors the types for the build scripts and buildSrc.',
  },
  checkScripts: {
    description: 'Reports the type errors in the build scripts and buildSrc.',
  },
  graph: {
    description: 'Prints the graph of those tasks and all that they need.',
    operand: TASKS_OPERAND,
    options: {
      format: {
        value: 'format',
        description: 'tree, mermaid or dot. Default: tree.',
        choices: [...GRAPH_FORMATS.keys()],
      },
    },
  },
  completion: {
    description: 'Prints the script that completes tasks and flags in bash, zsh or fish.',
    operand: '<shell>',
    operandChoices: ['bash', 'zsh', 'fish'],
  },
};
