import { join } from 'node:path';
import type { FileSystem } from '@treadle/core';
import { walk } from '@treadle/core/host';
import { below, hashText, type SourceTools } from '@treadle/engine';
import { CORE, findBundled, findPackage, isInstalled, type Manifest, readManifest } from './packages.ts';

const NOT_CODE = /\.(map|md|d\.[cm]?ts|tsbuildinfo|tgz)$|(^|\/)\./;

interface PackageNode {
  readonly manifest: Manifest;
  readonly dependencies: readonly string[];
  /** A plugin or a linked package may change without a new version. Any other counts by its version alone. */
  readonly countsByContent: boolean;
}

/** Hashes the code of npm packages, by their real folders. */
export class PackageCode {
  readonly #nodes = new Map<string, PackageNode>();
  readonly #hashes = new Map<string, Promise<string>>();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly tools: SourceTools,
  ) {}

  /** A name and a hash for each of these packages, and for each plugin that they depend on. */
  async hashesOf(directories: Iterable<string>): Promise<[name: string, hash: string][]> {
    const named = new Set(directories);
    const hashes: [string, string][] = [];
    for (const directory of named) {
      const { manifest, dependencies } = this.#nodeOf(directory);
      if (!this.#hashes.has(directory)) this.#hashes.set(directory, this.#hash(directory));
      hashes.push([manifest.name ?? directory, await (this.#hashes.get(directory) as Promise<string>)]);
      for (const dependency of dependencies) if (this.#nodeOf(dependency).countsByContent) named.add(dependency);
    }
    return hashes;
  }

  async #hash(directory: string): Promise<string> {
    const libraries = new Set([directory]);
    for (const library of libraries) {
      for (const next of this.#nodeOf(library).dependencies)
        if (!this.#nodeOf(next).countsByContent) libraries.add(next);
    }
    const versions = [...libraries]
      .map((library) => this.#nodeOf(library).manifest)
      .map((m) => `${m.name}@${m.version}`);
    const content = this.#nodeOf(directory).countsByContent ? await this.#content(directory) : [];
    return hashText(JSON.stringify([versions.sort(), content]));
  }

  async #content(directory: string): Promise<string[]> {
    const { files, main } = this.#nodeOf(directory).manifest;
    // What a linked package would not publish, such as its tests and its build folder, is not its code.
    const listed = files && [...files, ...(main ? [main] : [])].filter((entry) => !entry.startsWith('!'));
    const tops = listed?.map((entry) => entry.replace(/[^/]*[*?[{].*/, '')) ?? [''];
    const skipped = listed || isInstalled(directory) ? ['node_modules'] : ['node_modules', 'build'];
    const filter = {
      accepts: (path: string) => !NOT_CODE.test(path),
      prunes: (path: string) => skipped.includes(path) || NOT_CODE.test(path),
    };
    const content = new Set<string>();
    for (const top of new Set([...tops, 'package.json'])) {
      for (const { path, status } of await walk(this.fileSystem, join(directory, top), [filter])) {
        if (status.kind === 'file') content.add(`${below(directory, path)} ${await this.tools.hashFile(path, status)}`);
      }
    }
    return [...content].sort();
  }

  #nodeOf(directory: string): PackageNode {
    let node = this.#nodes.get(directory);
    if (!node) {
      const manifest = readManifest(directory);
      const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
      const locate = (name: string): string | undefined =>
        name === CORE ? findBundled(CORE) : (findPackage(name, directory) ?? findBundled(name));
      node = {
        manifest,
        dependencies: names.flatMap((name) => locate(name) ?? []),
        countsByContent: !isInstalled(directory) || [manifest.name, ...names].some((name) => name?.includes('treadle')),
      };
      this.#nodes.set(directory, node);
    }
    return node;
  }
}
