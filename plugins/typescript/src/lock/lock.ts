/** A package in a lock file. */
export interface LockedPackage {
  /** Its name, version and content, without the place where it is installed or the registry that it came from. */
  readonly id: string;
  /** Set for a package that is a folder of the user's, relative to the workspace. */
  readonly folder?: string;
  readonly release?: Release;
  /** The keys of what it depends on, by the name under which it imports them. */
  readonly dependencies: ReadonlyMap<string, string>;
  readonly devDependencies: ReadonlyMap<string, string>;
}

/** What a lock file says about a package that is no folder. It never holds an address, which may have credentials. */
export interface Release {
  readonly name: string;
  readonly version?: string;
  readonly integrity?: string;
  /** As `license` in its manifest. */
  readonly license?: unknown;
  readonly isFromGit: boolean;
  /** Whether it is installed only on some systems. */
  readonly isForPlatform: boolean;
}

export interface Lock {
  /** Set if the format is not understood, or there is no file. */
  readonly isOpaque?: boolean;
  /** The key of the package in this folder of the workspace, where the root is `.`. */
  keyOfFolder(folder: string): string;
  get(key: string): LockedPackage | undefined;
}

/** The packages that those with these keys lead to, by key. Only their own devDependencies count. */
export function closureOf(lock: Lock, starts: readonly string[]): Map<string, LockedPackage> {
  const keys = new Set(starts);
  const found = new Map<string, LockedPackage>();
  for (const key of keys) {
    const locked = lock.get(key);
    if (!locked) continue;
    found.set(key, locked);
    for (const next of locked.dependencies.values()) keys.add(next);
    if (starts.includes(key)) for (const next of locked.devDependencies.values()) keys.add(next);
  }
  return found;
}

/** Works out each package once. */
export function memoized(describe: Lock['get']): Lock['get'] {
  const known = new Map<string, LockedPackage | undefined>();
  return (key) => {
    if (!known.has(key)) known.set(key, describe(key));
    return known.get(key);
  };
}
