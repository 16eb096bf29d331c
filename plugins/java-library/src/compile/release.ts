import type { Jdk } from '@treadle/jvm';

/** JDK 8 has no `--release`. */
export function releaseArguments(
  jdk: Jdk,
  release: number | undefined,
  tool: 'javac' | 'javadoc',
  checkApi = true,
): string[] {
  if (release === undefined) return [];
  const flags =
    checkApi && jdk.majorVersion > 8 ? ['--release'] : tool === 'javac' ? ['-source', '-target'] : ['-source'];
  return flags.flatMap((flag) => [flag, String(release)]);
}
