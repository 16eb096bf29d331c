// The first code that a command runs. With all that it imports it becomes one small CommonJS file.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { runInDaemon } from '@treadle/daemon/client';
import { attempt } from '@treadle/engine/system';
import { findRoot, nearestWith } from '@treadle/script-loader/build-files';
import { COMPLETE, isCommandName } from './arguments/command-names.ts';
import { wantsJson } from './arguments/wants-json.ts';
import { onClosedPipe } from './console/closed-pipe.ts';
import { Screen } from './console/live/screen.ts';
import { treadleHome } from './installation/home.ts';
import { STOPPING_SIGNALS } from './stopping-signals.ts';

const TIME_BEFORE_STATUS_MS = 150;
const NEEDS_NO_DAEMON = new Set(['--no-daemon', '--stop', '--status', '--help', '-h', '--version', '-v']);
const TAKES_VALUE = /^(-[pPx]|--(project-dir|project-prop|exclude-task|affected|max-workers|console))$/;
const OWN_CLI = join('node_modules', '@treadle', 'cli');

/** Has a daemon run the command, and returns the exit code. There is none if the command is for this process to run. */
export async function buildInDaemon(
  argv: readonly string[],
  cliDirectory: string,
  startFileNameOf: (folder: string) => string,
): Promise<number | undefined> {
  const end = argv.findIndex((word, index) => word === '--' && argv[index - 1] !== '--args');
  const own = end < 0 ? argv : argv.slice(0, end);
  const isOff = process.env.TREADLE_DAEMON === 'off' && !own.includes('--daemon');
  if (isOff || own.some((argument) => NEEDS_NO_DAEMON.has(argument)) || isCommand(argv)) return undefined;
  const root = attempt(() => findRoot(realpathSync.native(projectDirectoryIn(own))));
  if (!root || hasOtherCli(root, cliDirectory)) return undefined;

  const program = join(cliDirectory, 'dist', 'code', 'daemon.js');
  return runInDaemon(
    treadleHome(),
    { root, program, startFileName: startFileNameOf(root) },
    {
      argv,
      stoppingSignals: STOPPING_SIGNALS,
      childOutput: wantsJson(argv) ? 'stderr' : 'stdout',
      createScreen: () => new Screen(process, TIME_BEFORE_STATUS_MS),
      onClosedPipe,
    },
  );
}

/** A guess that spares loading the parser. The daemon parses it properly, and declines a build that is not its own. */
function projectDirectoryIn(argv: readonly string[]): string {
  let directory = '.';
  for (const [index, argument] of argv.entries()) {
    const [flag, attached] = /^(?:-p=?|--project-dir(?:=|$))(.*)/s.exec(argument) ?? [];
    if (flag && argv[index - 1] !== '--args') directory = attached || (argv[index + 1] ?? '.');
  }
  return directory;
}

/** Another such guess. */
function isCommand(argv: readonly string[]): boolean {
  const first = argv.find((word, index) => word[0] !== '-' && !TAKES_VALUE.test(argv[index - 1] ?? ''));
  return first === COMPLETE || isCommandName(first);
}

function hasOtherCli(root: string, cliDirectory: string): boolean {
  const owner = nearestWith(join(OWN_CLI, 'package.json'), root);
  return owner !== undefined && realpathSync.native(join(owner, OWN_CLI)) !== realpathSync.native(cliDirectory);
}
