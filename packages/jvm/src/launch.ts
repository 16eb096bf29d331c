import { fileURLToPath } from 'node:url';
import type { BuildContext } from '@treadle/core';

export function jarPath(name: string): string {
  return fileURLToPath(new URL(`../jars/${name}.jar`, import.meta.url));
}

/** The jar and the class that run tests. They go on the class path of the tests' own JVM. */
export const testRunner = { jar: jarPath('treadle-test-runner'), mainClass: 'treadle.testing.TestMain' } as const;

/** The variables that a JVM needs beside the build's own. In the C locale, it cannot open a file with an accent. */
export function localeFor({ environment }: BuildContext): Record<string, string> {
  const locale = environment.LC_ALL || environment.LC_CTYPE || environment.LANG || 'C';
  if (process.platform !== 'linux' || !['C', 'POSIX'].includes(locale)) return {};
  return { [environment.LC_ALL ? 'LC_ALL' : 'LC_CTYPE']: 'C.UTF-8' };
}
