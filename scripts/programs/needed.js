import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const OLDEST_JDK = 17;
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe', 'Google Chrome'];
/** Where a package manager puts a program that is then not on an ordinary user's PATH. */
const OFF_THE_PATH = ['/usr/sbin', '/Applications/Google Chrome.app/Contents/MacOS'];

/**
 * What the build and the tests run, beyond Node and the commands of any Unix. The package that holds a program has the
 * program's name, unless `packages` gives another for that package manager or for the `others`.
 */
export const PROGRAMS = [
  {
    name: `a JDK ${OLDEST_JDK} or later`,
    isPresent: hasJdk,
    packages: {
      'apt-get': 'default-jdk-headless',
      dnf: 'java-21-openjdk-devel',
      zypper: 'java-21-openjdk-devel',
      pacman: 'jdk21-openjdk',
      apk: 'openjdk21-jdk',
      brew: 'temurin@21',
    },
    hint: 'If JAVA_HOME is set, it must name such a JDK. Otherwise its javac must come first on the PATH.',
  },
  { name: 'mvn', packages: { others: 'maven' } },
  { name: 'git' },
  { name: 'tar' },
  { name: 'gzip' },
  { name: 'unzip' },
  { name: 'ps', packages: { dnf: 'procps-ng', pacman: 'procps-ng', others: 'procps' } },
  { name: 'tmux' },
  { name: 'bash' },
  { name: 'zsh' },
  { name: 'fish' },
  { name: 'nginx' },
  { name: 'openssl' },
  ...['gpg', 'gpg-agent', 'gpgconf'].map((name) => ({
    name,
    packages: { dnf: 'gnupg2', zypper: 'gpg2', others: 'gnupg' },
  })),
  {
    name: 'chromium',
    isPresent: (machine) => findBrowser(machine) !== undefined,
    packages: { brew: 'google-chrome' },
    hint: "Google Chrome will do too. Ubuntu's Chromium is a snap, which does not start in a container.",
  },
];

/** `machine` is an environment, and the folders to look in after its PATH. */
export const thisMachine = () => ({ env: process.env, offThePath: OFF_THE_PATH });

export function isPresent(program, machine) {
  return program.isPresent ? program.isPresent(machine) : findProgram(program.name, machine) !== undefined;
}

export function findProgram(name, { env, offThePath }) {
  const folders = [...(env.PATH ?? '').split(delimiter).filter(Boolean), ...offThePath];
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

/** It has to start, since Ubuntu puts a script in its place that only tells how to get it. */
export function findBrowser(machine = thisMachine()) {
  const starts = (file) => file.endsWith('.exe') || versionOf(file, machine) !== undefined;
  return BROWSERS.map((name) => findProgram(name, machine)).find((file) => file && starts(file));
}

function hasJdk(machine) {
  const { JAVA_HOME } = machine.env;
  const javac = JAVA_HOME ? join(JAVA_HOME, 'bin', 'javac') : findProgram('javac', machine);
  return javac !== undefined && Number(/^javac (\d+)/m.exec(versionOf(javac, machine) ?? '')?.[1]) >= OLDEST_JDK;
}

function versionOf(file, { env }) {
  const { status, stdout } = spawnSync(file, ['--version'], { env, encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
