import { spawnSync } from 'node:child_process';
import { findProgram, isPresent, PROGRAMS, thisMachine } from './needed.js';

const MANAGERS = [
  {
    name: 'apt-get',
    refresh: ['update', '-qq'],
    install: ['install', '-y', '-qq'],
    variables: ['DEBIAN_FRONTEND=noninteractive'],
  },
  { name: 'dnf', install: ['install', '-y'] },
  { name: 'zypper', install: ['--non-interactive', 'install'] },
  // It is not refreshed, since Arch supports no partial upgrade.
  { name: 'pacman', install: ['-S', '--needed', '--noconfirm'] },
  { name: 'apk', install: ['add', '--no-cache'] },
  { name: 'brew', install: ['install'], refusesRoot: true },
];

/**
 * Installs the programs that the tests need and the machine lacks, if that takes no password. It returns a message for
 * the user if any is missing afterwards.
 */
export function installMissingPrograms({
  machine = thisMachine(),
  platform = process.platform,
  isRoot = process.getuid?.() === 0,
  announce = console.log,
} = {}) {
  if (platform === 'win32') return "The whole test suite needs a Unix. Run it in WSL, or run 'npm run test:unit'.";
  const missing = PROGRAMS.filter((program) => !isPresent(program, machine));
  if (missing.length === 0) return undefined;

  const manager = MANAGERS.find(({ name }) => findProgram(name, machine));
  if (!manager) return advice(missing, ["Install that with your system's package manager, and run 'npm test' again."]);

  const commands = commandsOf(manager, missing);
  const needsSudo = !isRoot && !manager.refusesRoot;
  const prefix = needsSudo && findProgram('sudo', machine) ? 'sudo ' : '';
  const byHand = commands.map((command) => prefix + command.join(' ')).join(' && ');
  const run = ([name, ...args], stdio) =>
    spawnSync(findProgram(name, machine) ?? name, args, { env: machine.env, stdio }).status === 0;

  if (needsSudo ? !run(['sudo', '-n', 'true'], 'ignore') : isRoot && manager.refusesRoot) {
    const who = manager.refusesRoot ? ' as an ordinary user' : prefix ? '' : ' as root';
    return advice(missing, [`Run this${who}, and then 'npm test' again:`, '', `  ${byHand}`, '']);
  }

  announce(`The tests need ${namesOf(missing)}. Installing with: ${byHand}`);
  const launcher = [...(needsSudo ? ['sudo', '-n'] : []), ...(manager.variables ? ['env', ...manager.variables] : [])];
  // One source that cannot be refreshed need not keep the packages away, so only the outcome counts.
  for (const command of commands) run([...launcher, ...command], ['ignore', 'inherit', 'inherit']);
  const left = missing.filter((program) => !isPresent(program, machine));
  if (left.length === 0) return undefined;
  const hints = left.flatMap(({ hint }) => hint ?? []);
  return advice(left, ['This command did not bring it:', '', `  ${byHand}`, '', ...hints]);
}

function commandsOf({ name, refresh, install }, programs) {
  const packages = programs.map((program) => program.packages?.[name] ?? program.packages?.others ?? program.name);
  return [...(refresh ? [[name, ...refresh]] : []), [name, ...install, ...new Set(packages)]];
}

const namesOf = (programs) => new Intl.ListFormat('en-GB').format(programs.map(({ name }) => name));

function advice(programs, lines) {
  const lack = `The tests need what this machine lacks: ${namesOf(programs)}.`;
  return [lack, ...lines, "'npm run test:unit' runs the tests that need none of it."].join('\n');
}
