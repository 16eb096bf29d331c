import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FileEntry } from '@treadle/core';
import { walk } from '@treadle/core/host';
import { below, hashText, type SourceTools, selfAndAncestors } from '@treadle/engine';
import { memoize } from './loaded-code.ts';
import { CORE, isInstalled, type Manifest, type PackageFinder } from './package-finder.ts';

const NOT_CODE = /\.(map|md|d\.[cm]?ts|tsbuildinfo|tgz)$|(^|\/)\./;
const PACKED_CODE = 'dist/code';
const VERSION_FILES = `package.json package-lock.json npm-shrinkwrap.json pnpm-lock.yaml pnpm-workspace.yaml yarn.lock
  bun.lock bun.lockb`.split(/\s+/);

interface PackageNode {
  readonly manifest: Manifest;
  readonly dependencies: readonly string[];
  /** A plugin or a linked package may change without a new version. Any other counts by its version alone. */
  readonly countsByContent: boolean;
}

/** Hashes the code of npm packages, by their real folders. What is loaded stays as it is for the life of the process. */
export class PackageCode {
  readonly #hashes = new Map<string, string>();
  readonly #tracked = new Set<string>();

  constructor(private readonly packages: PackageFinder) {}

  /** A name and a hash for each of these packages, and for each plugin that they depend on. */
  async hashesOf(directories: Iterable<string>, tools: SourceTools): Promise<[name: string, hash: string][]> {
    const named: [string, string][] = [];
    for (const directory of this.#with('plugins', directories)) {
      if (!this.#hashes.has(directory)) this.#hashes.set(directory, await this.#hash(directory, tools));
      named.push([this.#nodeOf(directory).manifest.name ?? directory, this.#hashes.get(directory) as string]);
    }
    return named;
  }

  /** Tracks all that those hashes would depend on, without reading it, and Treadle's own code. */
  async track(directories: readonly string[]): Promise<void> {
    // The CLI brings all the bundled plugins, but loads only those that a build uses.
    const own = [...this.packages.ownFolders(), this.packages.findBundled(CORE) as string];
    for (const directory of [...own, ...this.#with('plugins', directories)]) {
      if (this.#tracked.has(directory)) continue;
      this.#versionsOf(directory);
      // Of a package that is packed into few files, no others are loaded.
      const isPacked = own.includes(directory) && existsSync(join(directory, PACKED_CODE));
      await this.#filesOf(directory, isPacked ? [PACKED_CODE] : undefined);
      this.#tracked.add(directory);
    }
  }

  /** What a repository holds of these packages: the folder of a linked one, and the files that choose versions. */
  placesOf(directories: readonly string[]): string[] {
    const all = [...this.#with('plugins', directories)];
    const above = new Set(all.flatMap((directory) => [...selfAndAncestors(directory)]));
    return [...all, ...[...above].flatMap((folder) => VERSION_FILES.map((name) => join(folder, name)))];
  }

  async #hash(directory: string, tools: SourceTools): Promise<string> {
    const content = new Set<string>();
    for (const { path, status } of await this.#filesOf(directory)) {
      content.add(`${below(directory, path)} ${await tools.hashFile(path, status)}`);
    }
    return hashText(JSON.stringify([this.#versionsOf(directory), [...content].sort()]));
  }

  async #filesOf(directory: string, only?: string[]): Promise<FileEntry[]> {
    const { manifest, countsByContent } = this.#nodeOf(directory);
    if (!countsByContent) return [];
    const { files, main } = manifest;
    // What a linked package would not publish, such as its tests and its build folder, is not its code.
    const listed = files && [...files, ...(main ? [main] : [])].filter((entry) => !entry.startsWith('!'));
    const tops = only ?? listed?.map((entry) => entry.replace(/[^/]*[*?[{].*/, '')) ?? [''];
    const skipped = listed || isInstalled(directory) ? ['node_modules'] : ['node_modules', 'build'];
    const filter = {
      accepts: (path: string) => !NOT_CODE.test(path),
      prunes: (path: string) => skipped.includes(path) || NOT_CODE.test(path),
    };
    const found: FileEntry[] = [];
    for (const top of new Set([...tops, 'package.json'])) {
      this.packages.code.track(join(directory, top));
      for (const entry of await walk(this.packages.code.fileSystem, join(directory, top), [filter])) {
        this.packages.code.track(entry.path);
        if (entry.status.kind === 'file') found.push(entry);
      }
    }
    return found;
  }

  /** These, and the plugins or else the libraries that they depend on, at any depth. */
  #with(kind: 'plugins' | 'libraries', directories: Iterable<string>): Set<string> {
    const all = new Set(directories);
    for (const directory of all) {
      for (const dependency of this.#nodeOf(directory).dependencies)
        if (this.#nodeOf(dependency).countsByContent === (kind === 'plugins')) all.add(dependency);
    }
    return all;
  }

  /** Its own version, and those of the libraries below it. */
  #versionsOf(directory: string): string[] {
    return [...this.#with('libraries', [directory])]
      .map((library) => this.#nodeOf(library).manifest)
      .map(({ name, version }) => `${name}@${version}`)
      .sort();
  }

  readonly #nodeOf = memoize((directory: string): PackageNode => {
    const manifest = this.packages.manifestOf(directory);
    const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    return {
      manifest,
      dependencies: names.flatMap((name) => this.packages.findImported(name, directory) ?? []),
      countsByContent: !isInstalled(directory) || [manifest.name, ...names].some((name) => name?.includes('treadle')),
    };
  });
}
