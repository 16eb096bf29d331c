import { BuildError, type FileCollection, type FileSource, type Project, type Provider } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { type Dependency, RepositoryClient, type Resolution, resolve, type Usage } from '@treadle/maven';
import { type Declared, type DependencyNotation, declare } from './notation.ts';
import type { RepositoryList } from './repositories.ts';

/** A named set of dependencies. As a file collection it is their files, with those that they need in turn. */
export interface Configuration extends FileCollection {
  readonly name: string;
  add(...dependencies: DependencyNotation[]): void;
  /** Takes in the dependencies of other configurations of the same project. */
  extendsFrom(...configurations: Configuration[]): void;
}

interface State {
  readonly name: string;
  readonly usage: Usage;
  readonly declared: Declared[];
  readonly parents: Configuration[];
  resolution?: Promise<Resolution<FileSource>>;
  /** The configuration whose resolution has read this one. */
  frozenBy?: string;
}

/** Creates and resolves the configurations of one project. */
export class ConfigurationSet {
  readonly #states = new Map<Configuration, State>();

  constructor(
    private readonly project: Project,
    private readonly repositories: RepositoryList,
    private readonly release: Provider<number>,
  ) {}

  create(name: string, usage: Usage = 'runtime', parents: readonly Configuration[] = []): Configuration {
    const { project } = this;
    if ([...this.#states.keys()].some((other) => other.name === name)) {
      throw new BuildError({
        code: 'duplicate-configuration',
        message: `Project '${project.path}' already has a configuration '${name}'.`,
      });
    }
    const state: State = { name, usage, declared: [], parents: [...parents] };
    const files = project
      .files(async () => (await this.resolve(configuration)).files)
      // The tasks behind it are known without asking any repository.
      .builtBy(project.providers.of(() => localFilesOf(this.dependenciesOf(configuration, usage))));
    const configuration: Configuration = Object.assign(files, {
      name,
      add: (...dependencies: DependencyNotation[]) => {
        assertOpen(state);
        state.declared.push(...dependencies.flat().flatMap((notation) => declare(project, notation)));
      },
      extendsFrom: (...others: Configuration[]) => {
        assertOpen(state);
        for (const other of others) this.#stateOf(other);
        state.parents.push(...others);
      },
    });
    this.#states.set(configuration, state);
    return configuration;
  }

  dependenciesOf(configuration: Configuration, usage: Usage): Dependency<FileSource>[] {
    return this.#lineageOf(configuration).flatMap(({ declared }) => declared.map((dependency) => dependency(usage)));
  }

  resolve(configuration: Configuration): Promise<Resolution<FileSource>> {
    const state = this.#stateOf(configuration);
    for (const member of this.#lineageOf(configuration)) member.frozenBy ??= state.name;
    state.resolution ??= this.resolveDetached(state.name, this.dependenciesOf(configuration, state.usage), state.usage);
    return state.resolution;
  }

  resolveDetached(
    name: string,
    dependencies: readonly Dependency<FileSource>[],
    usage: Usage,
  ): Promise<Resolution<FileSource>> {
    const { project } = this;
    const javaVersion = async (): Promise<number> => this.release.orUndefined() ?? (await jdkOf(project)).majorVersion;
    const request = { name: `${name} of project '${project.path}'`, dependencies, usage, javaVersion };
    return resolve(request, new RepositoryClient(project, this.repositories.all));
  }

  #lineageOf(configuration: Configuration): State[] {
    const lineage = new Set([this.#stateOf(configuration)]);
    for (const { parents } of lineage) for (const parent of parents) lineage.add(this.#stateOf(parent));
    return [...lineage];
  }

  #stateOf(configuration: Configuration): State {
    const state = this.#states.get(configuration);
    if (state) return state;
    throw new BuildError({
      code: 'bad-configuration',
      message: `That is not a configuration of project '${this.project.path}'.`,
    });
  }
}

function localFilesOf(dependencies: readonly Dependency<FileSource>[]): FileSource[] {
  const reached = new Map<string, FileSource>();
  const queue = [...dependencies];
  for (const dependency of queue) {
    if (dependency.kind !== 'local' || reached.has(dependency.id)) continue;
    reached.set(dependency.id, dependency.files);
    queue.push(...dependency.dependencies());
  }
  return [...reached.values()];
}

function assertOpen({ name, frozenBy }: State): void {
  if (!frozenBy) return;
  throw new BuildError({
    code: 'configuration-resolved',
    message: `The dependencies of '${name}' cannot change, because '${frozenBy}' has been resolved.`,
    hint: 'Declare dependencies while configuring, and read their files in an action.',
  });
}
