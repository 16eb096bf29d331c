import { BuildError } from '@treadle/core';

const VERSION = 1;

/** The content of a project's `treadle.lock`. */
export interface Locks {
  /** For each configuration, its modules as `group:name:version`. */
  readonly configurations: Readonly<Record<string, readonly string[]>>;
  /** For each module, the SHA-256 of each of its files, by name. */
  readonly checksums: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export const NO_LOCKS: Locks = { configurations: {}, checksums: {} };

export function parseLocks(text: string, file: string): Locks {
  const reject = (message: string, hint: string): BuildError =>
    new BuildError({ code: 'bad-lock-file', message, location: { file }, hint });
  let data: Partial<Locks> & { version?: unknown };
  try {
    data = JSON.parse(text) ?? {};
  } catch {
    const cause = /^<{7} /m.test(text) ? 'has a merge conflict' : 'is not valid JSON';
    throw reject(`The lock file ${cause}.`, 'Mend it, or delete it and write it again with --write-locks.');
  }
  if (typeof data.version === 'number' && data.version > VERSION) {
    throw reject(
      `The lock file has format ${data.version}, and this Treadle knows only ${VERSION}.`,
      'Use a newer Treadle.',
    );
  }
  const { configurations, checksums } = data;
  const isWhole =
    data.version === VERSION &&
    holdsOnly(configurations, (modules) => Array.isArray(modules) && holdsOnly(modules, isText)) &&
    holdsOnly(checksums, (files) => holdsOnly(files, isText));
  if (isWhole && configurations && checksums) return { configurations, checksums };
  throw reject('The lock file is incomplete.', 'Restore it, or delete it and write it again with --write-locks.');
}

/** Sorted, one item a line, and without what no configuration uses, so that it merges well. */
export function formatLocks({ configurations, checksums }: Locks): string {
  const used = new Set(Object.values(configurations).flat());
  const sorted = <T, R>(
    record: Readonly<Record<string, T>>,
    convert: (value: T, key: string) => R | undefined,
  ): Record<string, R | undefined> =>
    Object.fromEntries(
      Object.keys(record)
        .sort()
        .map((key) => [key, convert(record[key] as T, key)]),
    );
  const content = {
    version: VERSION,
    configurations: sorted(configurations, (modules) => (modules.length > 0 ? [...modules].sort() : undefined)),
    checksums: sorted(checksums, (files, module) => (used.has(module) ? sorted(files, String) : undefined)),
  };
  return `${JSON.stringify(content, undefined, 2)}\n`;
}

function holdsOnly(value: unknown, test: (member: unknown) => boolean): boolean {
  return typeof value === 'object' && value !== null && Object.values(value).every(test);
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}
