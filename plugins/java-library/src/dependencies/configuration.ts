import { BuildError, type FileCollection, type FileSource, type Project, type Provider } from '@treadle/core';
import { type Jdk, jdkOf } from '@treadle/jvm';
import {
  type Dependency,
  type Exclusion,
  type GraphView,
  lockOf,
  type ModuleSource,
  parseExclusion,
  parseNotation,
  RepositoryClient,
  type Resolution,
  type ResolveRequest,
  resolve,
  type Usage,
  type VersionRequest,
  viewGraph,
} from '@treadle/maven';
import type { DeclaredDependency } from './declared-dependency.ts';
import {
  type Declared,
  type DependencyNotation,
  declare,
  type ModuleNotation,
  parseForced,
  parsePreferred,
} from './notation.ts';
import type { RepositoryList } from './repositories.ts';

/** A named set of dependencies. As a file collection it is their files, with those that they need in turn. */
export interface Configuration extends FileCollection {
  readonly name: string;
  add(...dependencies: DependencyNotation[]): void;
  /** Takes in the dependencies of other configurations of the same project. */
  extendsFrom(...configurations: Configuration[]): void;
  /** Leaves out each `'group:name'` wherever it turns up. Either part may be `*`. */
  exclude(...modules: string[]): void;
  /** Makes each `'group:name:version'` win over all that is asked, in this project only. It adds no dependency. */
  force(...modules: ModuleNotation[]): void;
  /**
   * Where modules provide the same capability, keeps each `'group:name'` in place of the others, in this project only.
   * It adds no dependency.
   */
  preferModule(...modules: ModuleNotation[]): void;
}

interface State {
  readonly name: string;
  readonly usage: Usage;
  readonly declared: Declared[];
  readonly parents: Configuration[];
  readonly exclusions: Exclusion[];
  readonly forced: [module: string, version: VersionRequest][];
  readonly preferredModules: string[];
  /** The one module of a tool that a plugin brings. A lock file may well be older than that. */
  tool?: Provider<string>;
  /** The Java that its libraries must run on. Default: that of the project's JDK. */
  javaVersion?: () => Promise<number>;
  readonly supplements: (() => Promise<Resolution<FileSource>>)[];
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
    private readonly toolchain: Provider<number>,
  ) {}

  get all(): Configuration[] {
    return [...this.#states.keys()];
  }

  /** Those that no other extends. */
  get outermost(): Configuration[] {
    const extended = new Set([...this.#states.values()].flatMap(({ parents }) => parents));
    return this.all.filter((configuration) => !extended.has(configuration));
  }

  create(name: string, usage: Usage = 'runtime', parents: readonly Configuration[] = []): Configuration {
    const { project } = this;
    if (this.all.some((other) => other.name === name)) {
      throw new BuildError({
        code: 'duplicate-configuration',
        message: `Project '${project.path}' already has a configuration '${name}'.`,
      });
    }
    const state: State = {
      name,
      usage,
      declared: [],
      parents: [...parents],
      exclusions: [],
      forced: [],
      preferredModules: [],
      supplements: [],
    };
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
      exclude: (...modules: string[]) => {
        assertOpen(state);
        state.exclusions.push(...modules.map(parseExclusion));
      },
      force: (...modules: ModuleNotation[]) => {
        assertOpen(state);
        state.forced.push(...modules.flatMap(parseForced));
      },
      preferModule: (...modules: ModuleNotation[]) => {
        assertOpen(state);
        state.preferredModules.push(...modules.flatMap(parsePreferred));
      },
    });
    this.#states.set(configuration, state);
    return configuration;
  }

  /** A configuration of one jar, which is named only when it is needed. */
  createTool(name: string, module: Provider<string>): Configuration {
    const configuration = this.create(name);
    this.#stateOf(configuration).tool = module;
    return configuration;
  }

  setJavaVersion(configuration: Configuration, javaVersion: () => Promise<number>): void {
    this.#stateOf(configuration).javaVersion = javaVersion;
  }

  isTool(configuration: Configuration): boolean {
    return !!this.#stateOf(configuration).tool;
  }

  dependenciesOf(configuration: Configuration, usage: Usage): Dependency<FileSource>[] {
    const { tool } = this.#stateOf(configuration);
    if (tool) return [{ ...parseNotation(tool.get()), exclusions: [parseExclusion('*:*')] }];
    return this.#lineageOf(configuration).flatMap(({ declared }) => declared.map(({ toResolve }) => toResolve(usage)));
  }

  declarationsOf(configuration: Configuration): DeclaredDependency[] {
    return this.#lineageOf(configuration).flatMap(({ declared }) => declared.map(({ description }) => description));
  }

  exclusionsOf(configuration: Configuration): Exclusion[] {
    return this.#lineageOf(configuration).flatMap(({ exclusions }) => exclusions);
  }

  resolve(configuration: Configuration): Promise<Resolution<FileSource>> {
    const state = this.#stateOf(configuration);
    for (const member of this.#lineageOf(configuration)) member.frozenBy ??= state.name;
    state.resolution ??= resolve(this.#requestFor(configuration), this.#sourceFor(configuration)).then(
      async (resolution) => {
        await lockOf(this.project)[state.tool ? 'checkSupplement' : 'check'](state.name, resolution);
        return resolution;
      },
    );
    return state.resolution;
  }

  /**
   * Adds dependencies that follow from what a configuration resolves to. They are resolved under its rules, but apart
   * from it, and are locked as `<configuration>+<label>`.
   */
  supplement(
    configuration: Configuration,
    label: string,
    dependenciesFor: (resolution: Resolution<FileSource>) => readonly Dependency<FileSource>[],
  ): () => Promise<Resolution<FileSource>> {
    const name = `${configuration.name}+${label}`;
    let resolution: Promise<Resolution<FileSource>> | undefined;
    const resolveOnce = (): Promise<Resolution<FileSource>> => {
      resolution ??= this.resolve(configuration).then(async (base) => {
        const request = { ...this.#requestFor(configuration), dependencies: dependenciesFor(base) };
        const added = await resolve(request, this.#sourceFor({ name }));
        await lockOf(this.project).checkSupplement(name, added);
        return added;
      });
      return resolution;
    };
    this.#stateOf(configuration).supplements.push(resolveOnce);
    return resolveOnce;
  }

  /** Resolves all that a lock file holds for a configuration. */
  async resolveWithSupplements(configuration: Configuration): Promise<void> {
    await this.resolve(configuration);
    for (const { supplements } of this.#lineageOf(configuration))
      for (const supplement of supplements) await supplement();
  }

  view(configuration: Configuration): Promise<GraphView> {
    return viewGraph(this.#requestFor(configuration), this.#sourceFor(configuration));
  }

  #requestFor(configuration: Configuration): ResolveRequest<FileSource> {
    const { project } = this;
    const { name, usage, javaVersion } = this.#stateOf(configuration);
    // The configuration's own rules come last, and so win over those that it inherits.
    const lineage = this.#lineageOf(configuration).reverse();
    return {
      name: `${name} of project '${project.path}'`,
      usage,
      dependencies: this.dependenciesOf(configuration, usage),
      exclusions: this.exclusionsOf(configuration),
      forced: new Map(lineage.flatMap(({ forced }) => forced)),
      preferredModules: lineage.flatMap(({ preferredModules }) => preferredModules),
      javaVersion: javaVersion ?? (async () => (await this.#findJdk()).majorVersion),
    };
  }

  get client(): RepositoryClient {
    return new RepositoryClient(this.project, this.repositories.all, () => this.#findJdk());
  }

  #sourceFor({ name }: Pick<Configuration, 'name'>): ModuleSource {
    return lockOf(this.project).pin(name, this.client);
  }

  #findJdk(): Promise<Jdk> {
    return jdkOf(this.project, this.toolchain.orUndefined());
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
