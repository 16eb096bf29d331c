import { posix } from 'node:path';
import { parseYaml } from '../support/data-files.ts';
import { type Lock, memoized, type Release } from './lock.ts';

type References = Readonly<Record<string, string | { readonly version: string }>>;
type Entry = Partial<Record<'dependencies' | 'optionalDependencies' | 'devDependencies', References>>;
type Table<T> = Readonly<Record<string, T | undefined>>;

interface Package {
  readonly resolution?: Table<string>;
  /** Set if the key has an address in its place. */
  readonly version?: string;
  readonly os?: unknown;
  readonly cpu?: unknown;
}

interface Document {
  readonly lockfileVersion?: string;
  readonly importers?: Table<Entry>;
  readonly snapshots?: Table<Entry>;
  readonly packages?: Table<Package>;
}

const LINK = 'link:';

/** Reads version 9. A key is that of a snapshot, or `link:` and a folder. */
export function parsePnpmLock(text: string, file: string): Lock | undefined {
  // A document before the last one locks pnpm itself.
  const {
    lockfileVersion,
    importers = {},
    snapshots = {},
    packages = {},
  }: Document = parseYaml(text, file).at(-1) ?? {};
  if (!/^9(\.|$)/.test(String(lockfileVersion))) return undefined;

  const keysOf = (folder: string, references: References | undefined): Map<string, string> =>
    new Map(
      Object.entries(references ?? {}).map(([name, reference]) => {
        const version = typeof reference === 'string' ? reference : reference.version;
        if (version.startsWith(LINK)) return [name, LINK + posix.join(folder, version.slice(LINK.length), '.')];
        // The version of an alias has the real name in it.
        return [name, `${name}@${version}` in snapshots ? `${name}@${version}` : version];
      }),
    );

  return {
    keyOfFolder: (folder) => LINK + folder,
    get: memoized((key) => {
      const linked = key.startsWith(LINK) ? key.slice(LINK.length) : undefined;
      const entry = linked === undefined ? snapshots[key] : importers[linked];
      const withoutPeers = key.replace(/\(.*/, '');
      const resolution = packages[withoutPeers]?.resolution;
      return {
        id: linked ?? `${key} ${resolution?.integrity ?? resolution?.commit ?? ''}`,
        folder: linked ?? resolution?.directory,
        release: (linked ?? resolution?.directory) ? undefined : releaseOf(withoutPeers, packages[withoutPeers]),
        dependencies: keysOf(linked ?? '.', { ...entry?.dependencies, ...entry?.optionalDependencies }),
        devDependencies: keysOf(linked ?? '.', entry?.devDependencies),
      };
    }),
  };
}

function releaseOf(key: string, { resolution, version, os, cpu }: Package = {}): Release {
  const [, name = '', reference = ''] = /^(@?[^@:]*)@?(.*)/.exec(key) ?? [];
  return {
    name,
    version: version ?? (reference.includes(':') ? undefined : reference),
    integrity: resolution?.integrity,
    isFromGit: !!resolution?.commit || (reference.includes(':') && /^git|\/tar\.gz\//.test(reference)),
    isForPlatform: !!(os ?? cpu),
  };
}
