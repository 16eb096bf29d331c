import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { installMissingPrograms } from '../programs/install.js';
import { root } from '../run.js';

const ALL = 'javac mvn git tar gzip unzip ps tmux bash zsh fish nginx openssl gpg gpg-agent gpgconf chromium'.split(
  ' ',
);
const SUDO = '[ "$1" = -n ] || exit 9; shift; [ "$1" = true ] || AS=root exec "$@"';

/** A PATH of stand-ins. The package manager notes how it was called, and puts the programs in `brings` in place. */
function machineWithout(lacks: string[], { manager = 'apt-get', brings = lacks, others = {} } = {}) {
  const base = fs.mkdtempSync(join(inject('scratch'), 'machine-'));
  const [bin, store, log] = ['bin', 'store', 'log'].map((name) => join(base, name));
  const put = (folder: string, name: string, body = 'echo javac 17.0.1') => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  };
  for (const name of ALL) put(lacks.includes(name) ? store : bin, name);
  fs.symlinkSync('/usr/bin/env', join(bin, 'env'));
  const install = brings.map((name) => `/bin/cp '${store}/${name}' '${bin}'`).join('\n');
  const note = `echo $AS $DEBIAN_FRONTEND ${manager} "$@" >> '${log}'`;
  if (manager) put(bin, manager, `${note}\n[ "$1" = update ] && exit 100\n${install}`);
  for (const [name, body] of Object.entries<string>(others)) put(bin, name, body);
  fs.writeFileSync(log, '');

  const prepare = ({ env = {}, offThePath = [], ...options } = {}) => {
    const announced: string[] = [];
    const message = installMissingPrograms({
      machine: { env: { PATH: bin, ...env }, offThePath },
      platform: 'linux',
      isRoot: true,
      announce: (text) => announced.push(text),
      ...options,
    });
    return { message, announced, calls: fs.readFileSync(log, 'utf8').split('\n').slice(0, -1) };
  };
  return { base, bin, store, prepare };
}

test('a machine that has everything is left alone', () => {
  expect(machineWithout([]).prepare()).toEqual({ message: undefined, announced: [], calls: [] });
});

test('root installs only what is missing, even if a source cannot be refreshed', () => {
  expect(machineWithout(['ps', 'zsh', 'gpg', 'gpgconf']).prepare()).toEqual({
    message: undefined,
    announced: [
      'The tests need ps, zsh, gpg and gpgconf. Installing with: apt-get update -qq && apt-get install -y -qq procps zsh gnupg',
    ],
    calls: ['noninteractive apt-get update -qq', 'noninteractive apt-get install -y -qq procps zsh gnupg'],
  });
});

test.each([
  ['apt-get', 'root noninteractive apt-get install -y -qq default-jdk-headless maven gnupg chromium'],
  ['dnf', 'root dnf install -y java-21-openjdk-devel maven gnupg2 chromium'],
  ['zypper', 'root zypper --non-interactive install java-21-openjdk-devel maven gpg2 chromium'],
  ['pacman', 'root pacman -S --needed --noconfirm jdk21-openjdk maven gnupg chromium'],
  ['apk', 'root apk add --no-cache openjdk21-jdk maven gnupg chromium'],
  ['brew', 'brew install temurin@21 maven gnupg google-chrome'],
])('a user whose sudo wants no password installs with %s', (manager, call) => {
  const machine = machineWithout(['javac', 'mvn', 'gpg', 'chromium'], { manager, others: { sudo: SUDO } });
  const { message, calls } = machine.prepare({ isRoot: false });
  expect([message, calls.at(-1)]).toEqual([undefined, call]);
});

test.each([
  [
    'sudo wants a password',
    { others: { sudo: 'exit 1' } },
    false,
    '',
    'sudo apt-get update -qq && sudo apt-get install -y -qq',
  ],
  ['there is no sudo', {}, false, ' as root', 'apt-get update -qq && apt-get install -y -qq'],
  ['root has only Homebrew', { manager: 'brew' }, true, ' as an ordinary user', 'brew install'],
])('if %s, the message names the command, and nothing is run', (_name, options, isRoot, who, command) => {
  expect(machineWithout(['fish', 'nginx'], options).prepare({ isRoot })).toEqual({
    announced: [],
    calls: [],
    message: `The tests need what this machine lacks: fish and nginx.
Run this${who}, and then 'npm test' again:

  ${command} fish nginx

'npm run test:unit' runs the tests that need none of it.`,
  });
});

test('without a known package manager, the message names the programs', () => {
  const { message } = machineWithout(['tmux'], { manager: '' }).prepare();
  expect(message).toContain("lacks: tmux.\nInstall that with your system's package manager");
});

test('what the package manager did not bring is named', () => {
  const { message } = machineWithout(['zsh', 'fish'], { brings: ['zsh'] }).prepare();
  expect(message).toContain('lacks: fish.\nThis command did not bring it:\n\n  apt-get update');
});

test.each([
  ['an old JDK', { javac: 'echo javac 11.0.2' }, 'lacks: a JDK 17 or later.'],
  ['a browser that does not start', { chromium: 'exit 1' }, 'lacks: chromium.'],
])('%s counts as missing', (_name, others, text) => {
  expect(machineWithout([], { others }).prepare().message).toContain(text);
});

test('JAVA_HOME decides which JDK counts', () => {
  const { base, prepare } = machineWithout([]);
  expect(prepare({ env: { JAVA_HOME: base } }).message).toBeUndefined();
  expect(prepare({ env: { JAVA_HOME: join(base, 'nowhere') } }).message).toContain('If JAVA_HOME is set');
});

test('Chrome does for Chromium, and nginx need not be on the PATH', () => {
  const { store, prepare } = machineWithout(['nginx', 'chromium'], { others: { 'google-chrome': '' } });
  fs.rmSync(join(store, 'chromium'));
  expect(prepare({ offThePath: [store] })).toMatchObject({ message: undefined, calls: [] });
});

test('Windows is sent to WSL', () => {
  expect(machineWithout([]).prepare({ platform: 'win32' }).message).toContain('WSL');
});

test('the test command stops before it builds, and still ends with its count', () => {
  const { bin } = machineWithout([], { others: { javac: 'echo javac 11', sudo: SUDO } });
  const options = { cwd: root, env: { PATH: bin }, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['scripts/test.js'], options);
  expect(stderr).toMatch(/^The tests need what this machine lacks: a JDK 17 .*install -y -qq default-jdk-headless\n/s);
  expect([status, stdout.split('\n').slice(1)]).toEqual([1, ['0 passed, 1 failed', '']]);
});
