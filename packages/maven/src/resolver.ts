import { BuildError, type FileSource, type Project } from '@treadle/core';
import { type Jdk, jdkOf, toolchainOf } from '@treadle/jvm';
import { type Resolution, resolve } from './graph/resolve.ts';
import type { ResolveRequest } from './graph/settle.ts';
import { lockOf } from './lock/project-lock.ts';
import { type ModuleSource, RepositoryClient } from './metadata/repository-client.ts';
import { dependencyInsight } from './report/dependency-insight.ts';
import { dependencyTree } from './report/dependency-tree.ts';
import { viewGraph } from './report/graph-view.ts';
import { type ModuleEdge, moduleGraph } from './report/module-graph.ts';
import { type Repositories, RepositoryList } from './repositories/repositories.ts';

/** What to resolve. Defaults: the set's `name` in messages, the `usage` `runtime`, and the Java of the project's JDK. */
export interface DependencyRequest extends Partial<ResolveRequest<FileSource>> {
  /** Whether a plugin adds these unasked. A lock file that does not cover them yet then costs only a warning. */
  readonly isImplicit?: boolean;
}

/** Dependencies that are resolved together, and that `treadle.lock` holds under one name. */
export interface DependencySet {
  readonly name: string;
  /** Chooses the versions, fetches the files and checks the lock file, once in a build. */
  resolve(): Promise<Resolution>;
  /** Chooses the versions, but fetches no jar. What cannot be resolved is marked, not thrown. */
  inspect(): Promise<DependencyView>;
}

/** The graph of a set of dependencies, for showing. */
export interface DependencyView {
  /** What messages call the set. */
  readonly name: string;
  readonly isEmpty: boolean;
  /** The lines that `treadle dependencies` prints. */
  tree(): string[];
  /** The lines that say why the modules whose coordinates hold this text have their versions. */
  insight(text: string): string[];
  /** What the set needs, with what each POM tells people. With `withChecksums`, the files are fetched. */
  graph(options?: { readonly withChecksums?: boolean }): Promise<readonly ModuleEdge[]>;
}

/** Resolves one project's dependencies as Gradle does. It honours `--offline`, and starts no JVM for what it knows. */
export interface Resolver {
  readonly repositories: Repositories;
  /** In the order of their definition. */
  readonly sets: readonly DependencySet[];
  /** Adds a set. `request` is called only when the set is resolved or inspected. */
  define(name: string, request: () => DependencyRequest | Promise<DependencyRequest>): DependencySet;
}

/** The resolver that all plugins of a project share. */
export function resolverOf(project: Project): Resolver {
  return project.service({ id: `treadle.resolver ${project.path}`, create: () => new ProjectResolver(project) });
}

class ProjectResolver implements Resolver {
  readonly repositories: RepositoryList;
  readonly sets: DependencySet[] = [];

  constructor(private readonly project: Project) {
    this.repositories = new RepositoryList(project);
  }

  define(name: string, request: () => DependencyRequest | Promise<DependencyRequest>): DependencySet {
    const { project } = this;
    if (this.sets.some((other) => other.name === name)) {
      throw new BuildError({
        code: 'duplicate-configuration',
        message: `Project '${project.path}' already has a configuration '${name}'.`,
      });
    }
    let resolution: Promise<Resolution> | undefined;
    const set: DependencySet = {
      name,
      resolve: () => (resolution ??= (async () => this.#resolve(name, await request()))()),
      inspect: async () => this.#inspect(set, await request()),
    };
    this.sets.push(set);
    return set;
  }

  async #resolve(name: string, request: DependencyRequest): Promise<Resolution> {
    const resolution = await resolve(...this.#complete(name, request));
    await lockOf(this.project)[request.isImplicit ? 'checkSupplement' : 'check'](name, resolution);
    return resolution;
  }

  async #inspect(set: DependencySet, request: DependencyRequest): Promise<DependencyView> {
    const view = await viewGraph(...this.#complete(set.name, request));
    return {
      name: view.root.name,
      isEmpty: view.root.needs.length === 0,
      tree: () => dependencyTree(view),
      insight: (text) => dependencyInsight(view, text),
      graph: async ({ withChecksums } = {}) =>
        moduleGraph(this.project, this.#client(), view, withChecksums ? (await set.resolve()).downloads : []),
    };
  }

  #complete(name: string, request: DependencyRequest): [ResolveRequest<FileSource>, ModuleSource] {
    const complete = {
      ...request,
      name: request.name ?? `${name} of project '${this.project.path}'`,
      dependencies: request.dependencies ?? [],
      usage: request.usage ?? 'runtime',
      javaVersion: request.javaVersion ?? (async () => (await this.#findJdk()).majorVersion),
    };
    return [complete, lockOf(this.project).pin(name, this.#client())];
  }

  #client(): RepositoryClient {
    return new RepositoryClient(this.project, this.repositories.all, () => this.#findJdk());
  }

  #findJdk(): Promise<Jdk> {
    return jdkOf(this.project, toolchainOf(this.project).orUndefined());
  }
}
