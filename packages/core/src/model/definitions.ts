import { captureOrigin, lasting, type Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import type { Project } from './project.ts';

/** What `settings.treadle.ts` says about a build. */
export interface Settings {
  /** The root project's name. Default: the name of its folder. */
  readonly name?: string;
  /**
   * The other projects, as folders or globs relative to the root. `libs/util` is the project `:libs:util`. A function
   * returns more of them, for a list that is kept in another file.
   */
  readonly include?: readonly (
    | string
    | ((context: Project['context']) => readonly string[] | Promise<readonly string[]>)
  )[];
  /** Plugins that add to these settings. */
  readonly plugins?: readonly SettingsPlugin[];
  /** Plugins to apply to every project, the root included, before its own script runs. */
  readonly allProjects?: readonly Plugin[];
  /** Where the outputs of cacheable tasks are kept. */
  readonly buildCache?: {
    readonly local?: {
      /** Past this many megabytes, the least recently used entries are removed. Default: 5000. */
      readonly maxSizeMb?: number;
    };
    /**
     * A server that speaks Gradle's HTTP build cache protocol. The `TREADLE_CACHE_*` environment variables override
     * these settings, and hold the credentials and the signing key.
     */
    readonly remote?: {
      /** The folder that holds the entries. */
      readonly url?: string;
      /** Whether the build uploads what it produces. Default: `false`. */
      readonly push?: boolean;
      /** A PEM file of further certificate authorities to trust, relative to the root. */
      readonly caFile?: string;
      /** How long the server may keep the build waiting before it goes on without. Default: 10. */
      readonly timeoutSeconds?: number;
      /** Allows plain HTTP to another machine. Default: `false`. */
      readonly allowInsecureProtocol?: boolean;
    };
  };
}

/** The default export of `settings.treadle.ts`. */
export interface SettingsDefinition {
  readonly kind: 'settings';
  readonly settings: Settings;
  readonly origin: Origin;
}

/** The default export of `build.treadle.ts`. */
export interface BuildDefinition {
  readonly kind: 'build';
  configure(project: Project): unknown;
}

/** Configuration that any project can apply. `Handles` is what `project.apply` returns. */
export interface Plugin<Handles = unknown> {
  readonly kind: 'plugin';
  readonly id: string;
  /** Where it was defined. */
  readonly origin: Origin;
  apply(project: Project): Handles;
}

/** Settings that many builds can share. */
export interface SettingsPlugin {
  readonly kind: 'settings-plugin';
  readonly id: string;
  /** Where it was defined. */
  readonly origin: Origin;
  apply(settings: Settings): Settings;
}

/** Something that all projects of a build share, such as a connection or a worker process. */
export interface ServiceDefinition<T> {
  /** Definitions with the same id share one instance. */
  readonly id: string;
  /** How many tasks may use it at once. Each of them must say so with `usesService`. Default: no limit. */
  readonly maxParallelUsages?: number;
  create(context: Project['context']): T;
  /**
   * Lets the daemon keep the service for later builds. Each of them asks, on first use, whether it will still do; if
   * not, it is closed and created anew. So is one that a script defines, after an edit to any script. Such a service
   * must hold on to no project or context, and must `unref` its processes and timers while it is idle.
   */
  isReusable?(service: T, context: Project['context']): boolean;
  /** Called when the build ends, if the service was created. For a reusable one, it is when the daemon lets it go. */
  close?(service: T): unknown;
}

/** Defines the settings of a build. */
export function defineSettings(settings: Settings = {}): SettingsDefinition {
  return { kind: 'settings', settings, origin: captureOrigin() };
}

/** Defines how the project in the script's folder is configured. The function may be async. */
export function defineBuild(configure: (project: Project) => unknown): BuildDefinition {
  if (typeof configure !== 'function') throw badDefinition('defineBuild((project) => { … })');
  return { kind: 'build', configure };
}

/** Defines a plugin. The function runs once for each project that applies it, and must not be async. */
export function definePlugin<Handles>(id: string, apply: (project: Project) => Handles): Plugin<Handles> {
  if (typeof id !== 'string' || typeof apply !== 'function')
    throw badDefinition("definePlugin('id', (project) => { … })");
  return { kind: 'plugin', id, origin: lasting(captureOrigin()), apply };
}

/**
 * Defines a plugin for the settings. The function is given those that list it, and returns more: its lists come
 * before theirs, and its other values count only where they have none.
 */
export function defineSettingsPlugin(id: string, apply: (settings: Settings) => Settings): SettingsPlugin {
  if (typeof id !== 'string' || typeof apply !== 'function')
    throw badDefinition("defineSettingsPlugin('id', (settings) => ({ … }))");
  return { kind: 'settings-plugin', id, origin: lasting(captureOrigin()), apply };
}

export function isPlugin(value: unknown): value is Plugin {
  return (value as Plugin | undefined)?.kind === 'plugin' && typeof (value as Plugin).apply === 'function';
}

export function badDefinition(form: string): BuildError {
  return new BuildError({
    code: 'bad-definition',
    message: `${form.slice(0, form.indexOf('('))} was called with the wrong arguments.`,
    hint: `Write ${form}.`,
  });
}
