import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { argumentFileText, isTooLong } from '../fork/argument-file.ts';
import { classPathArguments } from '../fork/class-path.ts';
import type { Jdk } from '../jdk/jdk.ts';
import { keyOf } from './digest.ts';

/** All that it takes to start a worker's JVM, and to tell whether a running one will do. */
export interface Launch {
  readonly id: string;
  /** Stands for the places of the code, and for the flags. There is one JVM for each. */
  readonly key: string;
  /** Stands for the content of the code. A JVM that has loaded other code is replaced. */
  readonly digest: string;
  readonly jdk: Jdk;
  readonly jvmArgs: readonly string[];
  readonly classpath: readonly string[];
  readonly mainClass: string;
  readonly threadSafe: boolean;
  readonly idleSeconds: number;
  readonly trainingInput: unknown;
}

const DEFAULTS = [
  '-XX:-UsePerfData',
  // A tool may catch the error, and go on with half of its threads or classes broken.
  '-XX:+ExitOnOutOfMemoryError',
  // Results must not depend on the machine's language.
  '-Duser.language=en',
];

/** The arguments of `java`. */
export function argumentsOf({ jvmArgs, classpath, mainClass, idleSeconds }: Launch, homeDirectory: string): string[] {
  const path = classPathArguments(classpath);
  return [
    ...DEFAULTS,
    // It needs the least memory, and the JVM refuses to start with two collectors.
    ...(jvmArgs.some((flag) => /^-XX:\+Use\w+GC$/.test(flag)) ? [] : ['-XX:+UseSerialGC']),
    // This lets it take on each build's environment.
    ...(idleSeconds > 0 ? ['--add-opens=java.base/java.util=ALL-UNNAMED'] : []),
    ...jvmArgs,
    ...(isTooLong(path) ? [`@${storeArguments(path, join(homeDirectory, 'jvm-workers'))}`] : path),
    ...['treadle.worker.Boot', mainClass],
  ];
}

/** The file stays, since nothing tells when a JVM has read it. */
function storeArguments(args: readonly string[], folder: string): string {
  const file = join(folder, `${keyOf(args)}.args`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, argumentFileText(args));
  renameSync(`${file}.${process.pid}`, file);
  return file;
}
