import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { COMPLETE, isCommandName } from '../../arguments/command-names.ts';
import { findRoot, nearestWith, treadleHome } from '../../build-files.ts';
import { attempt, daemonFolder, makePrivate } from '../registry.ts';
import { findDaemon } from './find-daemon.ts';
import { relayBuild } from './relay-build.ts';

const NEEDS_NO_DAEMON = new Set(['--no-daemon', '--stop', '--status', '--help', '-h', '--version', '-v']);
const TAKES_VALUE = /^(-[pPx]|--(project-dir|project-prop|exclude-task|affected|max-workers|console))$/;
const OWN_CLI = join('node_modules', '@treadle', 'cli');

/** Has a daemon run the command, and returns the exit code. There is none if the command is for this process to run. */
export async function buildInDaemon(argv: readonly string[], cliDirectory: string): Promise<number | undefined> {
  const end = argv.findIndex((word, index) => word === '--' && argv[index - 1] !== '--args');
  const own = end < 0 ? argv : argv.slice(0, end);
  const isOff = process.env.TREADLE_DAEMON === 'off' && !own.includes('--daemon');
  if (isOff || own.some((argument) => NEEDS_NO_DAEMON.has(argument)) || isCommand(argv)) return undefined;
  const root = attempt(() => findRoot(realpathSync.native(projectDirectoryIn(own))));
  if (!root || hasOtherCli(root, cliDirectory)) return undefined;
  const folder = daemonFolder(treadleHome());
  if (!makePrivate(folder)) return undefined;

  const wanted = { folder, root, cliDirectory };
  for (let daemon = await findDaemon(wanted); daemon; daemon = await findDaemon(wanted)) {
    const ending = await relayBuild(daemon, argv);
    if (ending === 'decline') return undefined;
    if (ending !== 'restart') return ending;
  }
  return undefined;
}

/** A guess that spares loading the parser. The daemon parses in earnest, and declines a build that is not its own. */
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
