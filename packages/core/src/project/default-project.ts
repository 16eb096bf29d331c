import { DefaultFileCollection, type FileCollection, type FileSource } from '../files/file-collection.ts';
import { LocationProperty } from '../files/file-property.ts';
import { FileResolver } from '../files/file-resolver.ts';
import type { RegularFile } from '../files/location.ts';
import type { Patterns } from '../files/patterns.ts';
import { describeValue } from '../problems/describe-value.ts';
import { BuildError } from '../problems/problem.ts';
import type { Property } from '../providers/property.ts';
import { createLogger, type Logger } from '../tasks/logger.ts';
import { DefaultTaskContainer } from '../tasks/task-container.ts';
import type { SettingReads } from '../tasks/task-state.ts';
import type { BuildHost } from './build-host.ts';
import { outsideConfiguration, withinConfiguration } from './configuration-scope.ts';
import { type BuildDefinition, isPlugin, type Plugin, type ServiceDefinition } from './definitions.ts';
import type { ExecOptions, ExecResult } from './exec.ts';
import { createObjectFactory, createProviderFactory } from './factories.ts';
import type { BuildContext, ObjectFactory, Project, ProjectLayout, ProviderFactory } from './project.ts';
import { SettingProperty, SettingReader } from './setting-reader.ts';

export interface ProjectIdentity {
  readonly name: string;
  readonly path: string;
  readonly directory: string;
}

export class DefaultProject implements Project {
  readonly path: string;
  readonly layout: ProjectLayout;
  readonly tasks: DefaultTaskContainer;
  readonly providers: ProviderFactory;
  readonly objects: ObjectFactory;
  readonly logger: Logger;
  readonly context: BuildContext;
  readonly configurationReads: SettingReads = new Map();
  readonly settings: SettingReader;
  readonly #group: Property<string>;
  readonly #version: Property<string>;
  readonly #host: BuildHost;
  readonly #resolver: FileResolver;
  readonly #applied = new Map<string, { plugin: Plugin; done: boolean; handles?: unknown }>();

  constructor({ name, path, directory }: ProjectIdentity, host: BuildHost) {
    const resolver = new FileResolver(host.context.fileSystem, host.compileGlobs, directory);
    this.settings = new SettingReader(host);
    this.settings.define('name', () => name);
    this.path = path;
    this.context = host.context;
    this.#host = host;
    this.#resolver = resolver;
    this.#group = new SettingProperty('group', path, this.settings).convention('');
    this.#version = new SettingProperty('version', path, this.settings).convention('unspecified');
    this.layout = Object.freeze({
      projectDirectory: resolver.base,
      buildDirectory: new LocationProperty(resolver, `the build folder of project '${path}'`).convention('build'),
    });
    this.providers = createProviderFactory(this.settings, resolver);
    this.objects = createObjectFactory(resolver);
    this.logger = createLogger((level, text) => host.log(level, text));
    this.tasks = new DefaultTaskContainer({
      project: this,
      resolver,
      createLogger: (task) => createLogger((level, text) => host.log(level, text, task)),
    });
  }

  get name(): string {
    return this.settings.read('project:name') as string;
  }

  get group(): Property<string> {
    return this.#group;
  }

  set group(_value: unknown) {
    throw assigned('group');
  }

  get version(): Property<string> {
    return this.#version;
  }

  set version(_value: unknown) {
    throw assigned('version');
  }

  async configure(build: BuildDefinition): Promise<void> {
    await withinConfiguration(this.configurationReads, () => build.configure(this));
  }

  apply<Handles>(pluginOrId: Plugin<Handles> | string): Handles {
    const plugin =
      typeof pluginOrId === 'string'
        ? (this.#applied.get(pluginOrId)?.plugin ?? outsideConfiguration(() => this.#host.findPlugin(pluginOrId, this)))
        : pluginOrId;
    if (!isPlugin(plugin)) {
      throw pluginError(
        `project.apply needs a plugin or its id, but got ${describeValue(plugin)}.`,
        'Check the name that is imported, and that the plugin was made with definePlugin.',
      );
    }
    const earlier = this.#applied.get(plugin.id);
    if (earlier && earlier.plugin !== plugin) {
      throw pluginError(
        `Two different plugins with the id '${plugin.id}' are applied to project '${this.path}'.`,
        'Give one of them another id, or install a single version of it.',
      );
    }
    if (earlier?.done) return earlier.handles as Handles;
    if (earlier) {
      const chain = [...this.#applied.values()].filter(({ done }) => !done).map((entry) => entry.plugin.id);
      throw pluginError(
        `Plugins apply each other in a circle: ${[...chain, plugin.id].join(' -> ')}.`,
        'Move what they share into a third plugin that both apply.',
      );
    }

    this.#applied.set(plugin.id, { plugin, done: false });
    const handles = withinConfiguration(this.configurationReads, () => plugin.apply(this));
    if (handles instanceof Promise) {
      handles.catch(() => {});
      throw pluginError(
        `Plugin '${plugin.id}' is async.`,
        'Register tasks at once, and do async work in their actions.',
      );
    }
    this.#applied.set(plugin.id, { plugin, done: true, handles });
    return handles as Handles;
  }

  file(path: string): RegularFile {
    return this.#resolver.resolve(path);
  }

  files(...sources: FileSource[]): DefaultFileCollection {
    return new DefaultFileCollection(this.#resolver, sources);
  }

  fileTree(directory: FileSource, patterns: Patterns = {}): FileCollection {
    return new DefaultFileCollection(this.#resolver, [directory], patterns);
  }

  service<T>(definition: ServiceDefinition<T>): T {
    return this.#host.service(definition);
  }

  exec(options: ExecOptions): Promise<ExecResult> {
    return this.#host.exec({ ...options, workingDirectory: this.file(options.workingDirectory ?? '.').path });
  }
}

function pluginError(message: string, hint: string): BuildError {
  return new BuildError({ code: 'bad-plugin', message, hint });
}

function assigned(name: string): BuildError {
  return new BuildError({
    code: 'property-assigned',
    message: `'project.${name}' is a lazy property, so it cannot be assigned with '='.`,
    hint: `Write project.${name}.set(…).`,
  });
}
