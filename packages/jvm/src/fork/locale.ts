import type { BuildContext } from '@treadle/core';

/** The variables that a JVM needs beside the build's own. In the C locale, it cannot open a file with an accent. */
export function localeFor({ environment }: BuildContext): Record<string, string> {
  const locale = environment.LC_ALL || environment.LC_CTYPE || environment.LANG || 'C';
  if (process.platform !== 'linux' || !['C', 'POSIX'].includes(locale)) return {};
  return { [environment.LC_ALL ? 'LC_ALL' : 'LC_CTYPE']: 'C.UTF-8' };
}
