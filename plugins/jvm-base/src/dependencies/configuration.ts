import { BuildError, type FileCollection, type FileSource, type Project } from '@treadle/core';
import {
  type Dependency,
  type DependencyRequest,
  type DependencySet,
  type Exclusion,
  type ModuleNotation,
  parseExclusion,
  type Resolution,
  resolverOf,
  type Usage,
  type VersionRequest,
} from '@treadle/maven';
import type { DeclaredDependency } from './declared-dependency.ts';
import { type Declared, type DependencyNotation, declare, parseForced, parsePreferred } from './notation.ts';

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
  /** The Java that its libraries must run on. Default: that of the project's JDK. */
  readonly javaVersion?: () => Promise<number>;
  readonly set: DependencySet;
  readonly supplements: DependencySet[];
  /** The configuration whose resolution has read this one. */
  frozenBy?: string;
}

export interface Resolvable {
  readonly set: DependencySet;
  readonly isOutermost: boolean;
  /** Resolves all that a lock file holds for it. */
  resolveAll(): Promise<unknown>;
}

/** Creates and resolves the configurations of one project. */
export class ConfigurationSet {
  readonly #states = new Map<Configuration, State>();

  constructor(private readonly project: Project) {}

  /** Those that no other extends. */
  get outermost(): Configuration[] {
    const extended = new Set([...this.#states.values()].flatMap(({ parents }) => parents));
    return [...this.#states.keys()].filter((configuration) => !extended.has(configuration));
  }

  /** What the project resolves, by name: its configurations, and the class paths of tools. */
  get resolvables(): Resolvable[] {
    const supplements = [...this.#states.values()].flatMap((state) => state.supplements);
    const { outermost } = this;
    return resolverOf(this.project)
      .sets.filter((set) => !supplements.includes(set))
      .map((set) => {
        const [configuration] = [...this.#states].find(([, state]) => state.set === set) ?? [];
        return {
          set,
          isOutermost: !configuration || outermost.includes(configuration),
          resolveAll: () => (configuration ? this.#resolveWithSupplements(configuration) : set.resolve()),
        };
      });
  }

  create(
    name: string,
    usage: Usage = 'runtime',
    parents: readonly Configuration[] = [],
    javaVersion?: State['javaVersion'],
  ): Configuration {
    const { project } = this;
    const state: State = {
      name,
      usage,
      declared: [],
      parents: [...parents],
      exclusions: [],
      forced: [],
      preferredModules: [],
      javaVersion,
      set: resolverOf(project).define(name, () => this.#requestFor(configuration)),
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

  dependenciesOf(configuration: Configuration, usage: Usage): Dependency[] {
    return this.#lineageOf(configuration).flatMap(({ declared }) => declared.map(({ toResolve }) => toResolve(usage)));
  }

  declarationsOf(configuration: Configuration): DeclaredDependency[] {
    return this.#lineageOf(configuration).flatMap(({ declared }) => declared.map(({ description }) => description));
  }

  exclusionsOf(configuration: Configuration): Exclusion[] {
    return this.#lineageOf(configuration).flatMap(({ exclusions }) => exclusions);
  }

  resolve(configuration: Configuration): Promise<Resolution> {
    const state = this.#stateOf(configuration);
    for (const member of this.#lineageOf(configuration)) member.frozenBy ??= state.name;
    return state.set.resolve();
  }

  setOf(configuration: Configuration): DependencySet {
    return this.#stateOf(configuration).set;
  }

  /**
   * Adds dependencies that follow from what a configuration resolves to. They are resolved under its rules, but apart
   * from it, and are locked as `<configuration>+<label>`.
   */
  supplement(
    configuration: Configuration,
    label: string,
    dependenciesFor: (resolution: Resolution) => readonly Dependency[],
  ): DependencySet {
    const set = resolverOf(this.project).define(`${configuration.name}+${label}`, async () => {
      const dependencies = dependenciesFor(await this.resolve(configuration));
      return { ...this.#requestFor(configuration), dependencies, isImplicit: true };
    });
    this.#stateOf(configuration).supplements.push(set);
    return set;
  }

  async #resolveWithSupplements(configuration: Configuration): Promise<void> {
    await this.resolve(configuration);
    for (const { supplements } of this.#lineageOf(configuration))
      for (const supplement of supplements) await supplement.resolve();
  }

  #requestFor(configuration: Configuration): DependencyRequest {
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
      javaVersion,
    };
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

function localFilesOf(dependencies: readonly Dependency[]): FileSource[] {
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
