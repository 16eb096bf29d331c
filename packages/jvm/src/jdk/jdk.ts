import { execFile } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { type BuildContext, BuildError } from '@treadle/core';

/** An installed JDK. */
export interface Jdk {
  /** The folder that `JAVA_HOME` would name. */
  readonly home: string;
  /** The path of the `java` command. */
  readonly java: string;
  /** The path of the `javac` command. */
  readonly javac: string;
  /** The path of the `javadoc` command. */
  readonly javadoc: string;
  /** Such as `17.0.15+6`. */
  readonly version: string;
  /** Such as 17. */
  readonly majorVersion: number;
  /** The vendor and the exact version, but not the place. It is the input that stands for the JDK. */
  readonly identity: string;
}

export type Environment = BuildContext['environment'];

export const OLDEST_SUPPORTED = 8;
/** Older JDKs compile through the `javac` command, and leave other work to a newer one. */
export const OLDEST_FOR_WORKER = 17;
export const EXE = process.platform === 'win32' ? '.exe' : '';
const HOW_TO_GET_ONE = `Install a JDK ${OLDEST_FOR_WORKER} or later, and put its bin folder on the PATH or set JAVA_HOME to it.`;

/** The JDK in `JAVA_HOME`, or else the one on the `PATH`. */
export async function defaultJdk(environment: Environment): Promise<Jdk> {
  const named = environment.JAVA_HOME?.replace(/^"(.*)"$/, '$1');
  const home = named ? resolve(named) : await homeOnPath(environment);
  if (!home) throw noJdk("No JDK was found: JAVA_HOME is not set, and there is no 'java' on the PATH.");
  const subject = named ? `JAVA_HOME is '${home}', which` : `The Java on the PATH, at '${home}',`;
  return describeJdk(home, subject, environment);
}

/** Reads the JDK's files instead of running it, so that a build with nothing to do starts no JVM. */
export async function describeJdk(home: string, subject: string, environment: Environment): Promise<Jdk> {
  const java = join(home, 'bin', `java${EXE}`);
  if (!existsSync(java)) throw noJdk(`${subject} ${existsSync(home) ? 'is not a JDK' : 'does not exist'}.`);
  if (!existsSync(join(home, 'bin', `javac${EXE}`))) throw noJdk(`${subject} is not a JDK: it has no compiler.`);

  const release = existsSync(join(home, 'release')) ? readFileSync(join(home, 'release'), 'utf8') : '';
  const field = (name: string): string | undefined => new RegExp(`^${name}="(.*)"`, 'm').exec(release)?.[1];
  const version =
    field('JAVA_RUNTIME_VERSION') ?? field('JAVA_VERSION') ?? (await askJvm(java, 'java.runtime.version', environment));
  const majorVersion = Number.parseInt(version?.replace(/^1\./, '') ?? '', 10);
  if (!version || !(majorVersion >= OLDEST_SUPPORTED)) {
    throw noJdk(`${subject} is ${version ? `version ${version}` : 'of an unknown version'}.`);
  }
  return {
    home,
    java,
    javac: join(home, 'bin', `javac${EXE}`),
    javadoc: join(home, 'bin', `javadoc${EXE}`),
    version,
    majorVersion,
    identity: `${field('IMPLEMENTOR') ?? 'JDK'} ${version}`,
  };
}

async function homeOnPath(environment: Environment): Promise<string | undefined> {
  const folders = (environment.PATH ?? environment.Path ?? '').split(delimiter).filter(Boolean);
  const java = folders.map((folder) => join(folder, `java${EXE}`)).find((path) => existsSync(path));
  if (!java) return undefined;
  const home = outsideJre(dirname(dirname(realpathSync(java))));
  // The launchers of macOS and of version managers are not inside the JDK that they start.
  if (existsSync(join(home, 'release'))) return home;
  const asked = await askJvm(java, 'java.home', environment);
  return asked && outsideJre(asked);
}

/** A JDK 8 has its `java` in a JRE inside it. */
function outsideJre(home: string): string {
  return basename(home) === 'jre' ? dirname(home) : home;
}

async function askJvm(java: string, property: string, env: Environment): Promise<string | undefined> {
  const answer = await promisify(execFile)(java, ['-XshowSettings:properties', '-version'], { env }).catch(
    () => undefined,
  );
  return new RegExp(`^\\s*${property} = (.*?)\\r?$`, 'm').exec(answer?.stderr ?? '')?.[1];
}

function noJdk(message: string): BuildError {
  return new BuildError({ code: 'no-jdk', message, hint: HOW_TO_GET_ONE });
}
