import { join } from 'node:path';
import { run } from './commands.js';

// biome-ignore lint/suspicious/noUndeclaredEnvVars: Turborepo never runs the benchmark.
const home = process.env.JAVA_HOME;

/** Treadle, Gradle and Maven all choose their JDK this way. */
export const java = home ? join(home, 'bin', 'java') : 'java';

export async function jdkVersion() {
  const { output } = await run([java, '-version']);
  return /version "([^"]+)"/.exec(output)[1];
}
