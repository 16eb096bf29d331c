import fs from 'node:fs';
import { join } from 'node:path';
import type { FileEntry } from '@treadle/core';
import { walk } from '@treadle/core/host';
import { below, createFileSystem, hashText, type SourceTools, selfAndAncestors } from '@treadle/engine';
import { memoize, probe } from './loaded-code.ts';
import { CLI_DIRECTORY, findBundled, findImported, isInstalled, type Manifest, readManifest } from './packages.ts';

const NOT_CODE = /\.(map|md|d\.[cm]?ts|tsbuildinfo|tgz)$|(^|\/)\./;
const VERSION_FILES = `package.json package-lock.json npm-shrinkwrap.json pnpm-lock.yaml pnpm-workspace.yaml yarn.lock
  bun.lock bun.lockb`.split(/\s+/);

interface PackageNode {
  readonly manifest: Manifest;
  readonly dependencies: readonly string[];
  /** A plugin or a linked package may change without a new version. Any other counts by its version alone. */
  readonly countsByContent: boolean;
}

// These describe the code that is loaded, which stays as it is for the life of the process.
const hashes = new Map<string, string>();
const noted = new Set<string>();
/** Not that of a build: what is probed need not be among the build's own reads as well. */
const fileSystem = createFileSystem(fs);

/** Hashes the code of npm packages, by their real folders. */
export class PackageCode {
  constructor(private readonly tools: SourceTools) {}

  /** A name and a hash for each of these packages, and for each plugin that they depend on. */
  async hashesOf(directories: Iterable<string>): Promise<[name: string, hash: string][]> {
    const named: [string, string][] = [];
    for (const directory of withPlugins(directories)) {
      if (!hashes.has(directory)) hashes.set(directory, await this.#hash(directory));
      named.push([nodeOf(directory).manifest.name ?? directory, hashes.get(directory) as string]);
    }
    return named;
  }

  /** Has all that those hashes would depend on probed, without reading it, and the code that every build runs. */
  async note(directories: readonly string[]): Promise<void> {
    const own = ['@treadle/engine', '@treadle/build-report'].map((name) => findBundled(name) as string);
    const roots = [...own, ...directories].filter((one) => !noted.has(one));
    // The CLI brings all the bundled plugins, but loads only those that a build uses.
    for (const directory of [CLI_DIRECTORY, ...withPlugins(roots)]) {
      if (noted.has(directory)) continue;
      versionsOf(directory);
      await this.#filesOf(directory);
      noted.add(directory);
    }
  }

  async #hash(directory: string): Promise<string> {
    const content = new Set<string>();
    for (const { path, status } of await this.#filesOf(directory)) {
      content.add(`${below(directory, path)} ${await this.tools.hashFile(path, status)}`);
    }
    return hashText(JSON.stringify([versionsOf(directory), [...content].sort()]));
  }

  async #filesOf(directory: string): Promise<FileEntry[]> {
    const { manifest, countsByContent } = nodeOf(directory);
    if (!countsByContent) return [];
    const { files, main } = manifest;
    // What a linked package would not publish, such as its tests and its build folder, is not its code.
    const listed = files && [...files, ...(main ? [main] : [])].filter((entry) => !entry.startsWith('!'));
    const tops = listed?.map((entry) => entry.replace(/[^/]*[*?[{].*/, '')) ?? [''];
    const skipped = listed || isInstalled(directory) ? ['node_modules'] : ['node_modules', 'build'];
    const filter = {
      accepts: (path: string) => !NOT_CODE.test(path),
      prunes: (path: string) => skipped.includes(path) || NOT_CODE.test(path),
    };
    const found: FileEntry[] = [];
    for (const top of new Set([...tops, 'package.json'])) {
      probe(join(directory, top));
      for (const entry of await walk(fileSystem, join(directory, top), [filter])) {
        probe(entry.path);
        if (entry.status.kind === 'file') found.push(entry);
      }
    }
    return found;
  }
}

/** What a repository holds of these packages: the folder of a linked one, and the files that choose versions. */
export function placesOfPackages(directories: readonly string[]): string[] {
  const packages = [...withPlugins(directories)];
  const above = new Set(packages.flatMap((directory) => [...selfAndAncestors(directory)]));
  return [...packages, ...[...above].flatMap((folder) => VERSION_FILES.map((name) => join(folder, name)))];
}

function withPlugins(directories: Iterable<string>): Set<string> {
  const all = new Set(directories);
  for (const directory of all) {
    for (const dependency of nodeOf(directory).dependencies)
      if (nodeOf(dependency).countsByContent) all.add(dependency);
  }
  return all;
}

/** Its own version, and those of the libraries below it. */
function versionsOf(directory: string): string[] {
  const libraries = new Set([directory]);
  for (const library of libraries) {
    for (const next of nodeOf(library).dependencies) if (!nodeOf(next).countsByContent) libraries.add(next);
  }
  return [...libraries]
    .map((library) => nodeOf(library).manifest)
    .map(({ name, version }) => `${name}@${version}`)
    .sort();
}

const nodeOf = memoize((directory: string): PackageNode => {
  const manifest = readManifest(directory);
  const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  return {
    manifest,
    dependencies: names.flatMap((name) => findImported(name, directory) ?? []),
    countsByContent: !isInstalled(directory) || [manifest.name, ...names].some((name) => name?.includes('treadle')),
  };
});
