import { basename, join, resolve } from 'node:path';
import type { Project } from '@treadle/core';
import type { DependencyEdge, DependencyGraph, DependencyNode } from '@treadle/plugin-base';
import type { Lock, LockedPackage } from '../lock/lock.ts';
import { findInstalled, type Installed } from '../npm/installed.ts';
import { type PackageManifest, readManifest } from '../npm/manifest.ts';
import type { Workspace } from '../npm/workspace.ts';
import { type PackageSet, packageSet } from '../packages/package-set.ts';
import { type ReadText, textReader } from '../support/data-files.ts';
import { pathFrom } from '../support/paths.ts';
import { checksumsOf, licensesOf, splitName } from './package-node.ts';

type Identity = Omit<DependencyNode, 'needs'>;
type Kind = 'dependencies' | 'devDependencies';

/** The `dependencies` and the `devDependencies` of the package in the project's folder. */
export function graphsOf(project: Project, workspace: Workspace): Promise<DependencyGraph[]> {
  const id = `typescript-dependency-graphs ${workspace.root}`;
  return project.service({ id, create: () => new PackageGraphs(project, workspace) }).of(project);
}

/** Follows the lock file or, if that is not understood, what is installed. The packages of a workspace share its nodes. */
class PackageGraphs {
  readonly #nodes = new Map<string, DependencyNode>();
  /** The keys of the locked packages whose manifests have been read. */
  readonly #found = new Set<string>();
  readonly #read: ReadText;
  readonly #set: PackageSet;
  #lastWalk: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly workspace: Workspace,
  ) {
    this.#read = textReader(project);
    this.#set = project.service(packageSet);
  }

  /** Walks take turns, so that none returns a node whose edges another is still adding. */
  of({ layout: { projectDirectory } }: Project): Promise<DependencyGraph[]> {
    const walk = this.#lastWalk.then(async () => [
      await this.#graphOf(projectDirectory.path, 'dependencies'),
      await this.#graphOf(projectDirectory.path, 'devDependencies'),
    ]);
    this.#lastWalk = walk;
    return walk;
  }

  async #graphOf(directory: string, kind: Kind): Promise<DependencyGraph> {
    const lock = this.#set.lockOf(this.workspace, this.#read);
    const key = lock.keyOfFolder(pathFrom(this.workspace.root, directory) || '.');
    const needs = lock.isOpaque
      ? await this.#installedNeeds({ directory, manifest: readManifest(this.#read, directory) ?? {} }, kind)
      : await this.#lockedNeeds(lock, lock.get(key)?.[kind], directory);
    return { name: kind, isRuntime: kind === 'dependencies', needs };
  }

  /** `from` is where the dependent is installed, if it is. */
  async #lockedNeeds(lock: Lock, keys: LockedPackage[Kind] | undefined, from?: string): Promise<DependencyEdge[]> {
    const edges: DependencyEdge[] = [];
    for (const [name, key] of keys ?? []) {
      const locked = lock.get(key);
      if (!locked) continue;
      const known = this.#nodes.get(key);
      const installed = this.#found.has(key) ? undefined : await this.#copyOf(locked, name, from);
      if (installed) this.#found.add(key);
      if (!known) {
        const needs = this.#addNode(key, this.#describeLocked(locked, installed));
        needs.push(...(await this.#lockedNeeds(lock, locked.dependencies, installed?.directory)));
      } else if (installed) {
        // It was first reached through a package that is not installed.
        Object.assign(known, this.#describeLocked(locked, installed));
        await this.#lockedNeeds(lock, locked.dependencies, installed.directory);
      }
      edges.push({ to: this.#nodes.get(key) as DependencyNode });
    }
    return edges;
  }

  /** Only pnpm's lock file has no licences. A package for some systems is not looked at, so that all systems agree. */
  async #copyOf({ folder, release }: LockedPackage, name: string, from?: string): Promise<Installed | undefined> {
    if (folder !== undefined) {
      const directory = resolve(this.workspace.root, folder);
      return { directory, manifest: readManifest(this.#read, directory) ?? {} };
    }
    if (this.workspace.manager !== 'pnpm' || !release || release.isForPlatform || from === undefined) return undefined;
    const installed = await this.#findInstalled(name, from);
    return installed?.manifest.version === release.version ? installed : undefined;
  }

  #describeLocked({ release }: LockedPackage, installed: Installed | undefined): Identity {
    if (!release) return this.#describeInstalled(installed as Installed, false);
    return {
      ecosystem: release.isFromGit ? undefined : 'npm',
      ...splitName(release.name),
      version: release.version,
      licenses: licensesOf(release.license ?? licenseIn(installed?.manifest)),
      checksums: checksumsOf(release.integrity),
    };
  }

  async #installedNeeds({ directory, manifest }: Installed, kind: Kind): Promise<DependencyEdge[]> {
    const optional = kind === 'dependencies' ? { ...manifest.optionalDependencies, ...manifest.peerDependencies } : {};
    const edges: DependencyEdge[] = [];
    for (const name of Object.keys({ ...manifest[kind], ...optional })) {
      const installed = await this.#findInstalled(name, directory);
      if (!installed) {
        const failure = `The package '${name}' is not installed, and there is no lock file of npm or pnpm that lists it.`;
        if (!(name in optional)) edges.push({ to: { ecosystem: 'npm', ...splitName(name), failure, needs: [] } });
        continue;
      }
      const key = installed.directory;
      if (!this.#nodes.has(key)) {
        const needs = this.#addNode(key, this.#describeInstalled(installed, key.includes(join('/node_modules/'))));
        needs.push(...(await this.#installedNeeds(installed, 'dependencies')));
      }
      edges.push({ to: this.#nodes.get(key) as DependencyNode });
    }
    return edges;
  }

  #describeInstalled({ directory, manifest }: Installed, isFromRegistry: boolean): Identity {
    return {
      ecosystem: isFromRegistry ? 'npm' : undefined,
      ...splitName(manifest.name ?? basename(directory)),
      version: manifest.version,
      projectPath: this.#set.byDirectory.get(directory)?.project.path,
      licenses: licensesOf(licenseIn(manifest)),
    };
  }

  /** The node is known before its edges are, which ends a cycle. */
  #addNode(key: string, identity: Identity): DependencyEdge[] {
    const needs: DependencyEdge[] = [];
    this.#nodes.set(key, { ...identity, needs });
    return needs;
  }

  async #findInstalled(name: string, from: string): Promise<Installed | undefined> {
    const found = findInstalled(this.#read, name, from);
    return found && { ...found, directory: await this.project.context.fileSystem.realPath(found.directory) };
  }
}

function licenseIn(manifest: PackageManifest | undefined): unknown {
  return manifest?.license ?? manifest?.licenses;
}
