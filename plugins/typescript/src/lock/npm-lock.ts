import { posix } from 'node:path';
import type { DependencyField } from '../npm/manifest.ts';
import { isData, parseJson } from '../support/data-files.ts';
import { type Lock, memoized, type Release } from './lock.ts';

type Entry = Partial<Record<DependencyField, object>> & {
  /** Set if it is installed under another. */
  readonly name?: string;
  readonly version?: string;
  readonly license?: unknown;
  readonly os?: unknown;
  readonly cpu?: unknown;
  readonly integrity?: string;
  readonly resolved?: string;
  readonly link?: boolean;
};

const MODULES = 'node_modules/';

/** Reads versions 2 and 3, whose keys are the paths at which packages are installed. */
export function parseNpmLock(text: string, file: string): Lock | undefined {
  const { packages } = parseJson(text, file);
  if (!isData(packages)) return undefined;
  const entries = packages as Readonly<Record<string, Entry | undefined>>;

  function locate(name: string, from: string): string | undefined {
    const steps = from.split('/');
    for (let depth = steps.length; depth >= 0; depth--) {
      const key = posix.join(...steps.slice(0, depth), MODULES + name);
      const entry = entries[key];
      if (entry) return entry.link ? entry.resolved : key;
    }
    return undefined;
  }

  const keysOf = (from: string, ...lists: (object | undefined)[]): Map<string, string> =>
    new Map(
      lists
        .flatMap((list) => Object.keys(list ?? {}))
        .flatMap((name) => {
          const key = locate(name, from);
          return key === undefined ? [] : [[name, key] as const];
        }),
    );

  return {
    keyOfFolder: (folder) => (folder === '.' ? '' : folder),
    get: memoized((key) => {
      const entry = entries[key];
      if (!entry) return undefined;
      const start = key.lastIndexOf(MODULES);
      const folder = start < 0 ? key || '.' : undefined;
      const content = entry.integrity ?? (/^https?:.*\/-\//.test(entry.resolved ?? '') ? '' : (entry.resolved ?? ''));
      return {
        id: folder ?? `${key.slice(start + MODULES.length)}@${entry.version} ${content}`,
        folder,
        release: folder === undefined ? releaseOf(key.slice(start + MODULES.length), entry) : undefined,
        dependencies: keysOf(key, entry.dependencies, entry.optionalDependencies, entry.peerDependencies),
        devDependencies: keysOf(key, entry.devDependencies),
      };
    }),
  };
}

function releaseOf(installedAs: string, { name, version, integrity, license, resolved, os, cpu }: Entry): Release {
  const isFromGit = /^git/.test(resolved ?? '');
  return { name: name ?? installedAs, version, integrity, license, isFromGit, isForPlatform: !!(os ?? cpu) };
}
