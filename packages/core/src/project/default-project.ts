import { DefaultFileCollection, type FileCollection, type FileSource } from '../files/file-collection.ts';
import { LocationProperty } from '../files/file-property.ts';
import { FileResolver } from '../files/file-resolver.ts';
import type { RegularFile } from '../files/location.ts';
import type { Patterns } from '../files/patterns.ts';
import type { BuildDefinition, Plugin, ServiceDefinition } from '../model/definitions.ts';
import type { ExecOptions, ExecResult } from '../model/exec.ts';
import { createLogger, type Logger } from '../model/logger.ts';
import type { BuildContext, ObjectFactory, Project, ProjectLayout, ProviderFactory } from '../model/project.ts';
import { DefaultTaskContainer } from '../model/task-container.ts';
import type { WorkerDefinition, WorkerOptions } from '../model/worker.ts';
import type { Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import type { SettingReads } from '../providers/configuration-scope.ts';
import { outsideConfiguration, withinConfiguration } from '../providers/configuration-scope.ts';
import type { Property } from '../providers/property.ts';
import { AppliedPlugins } from './applied-plugins.ts';
import type { BuildHost } from './build-host.ts';
import { createObjectFactory, createProviderFactory } from './factories.ts';
import { SettingProperty, SettingReader } from './setting-reader.ts';
import type { SharedFiles } from './shared-files.ts';

export interface ProjectIdentity {
  readonly name: string;
  readonly path: string;
  readonly directory: string;
}

/** What the projects of one build have in common. */
export interface BuildCommons {
  readonly sharedFiles: SharedFiles;
  /** Where the settings were defined, if they apply plugins to the projects. */
  readonly configuredFrom: Origin | undefined;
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
  readonly plugins: AppliedPlugins = new AppliedPlugins(this);
  readonly #group: Property<string>;
  readonly #version: Property<string>;
  readonly #host: BuildHost;
  readonly #resolver: FileResolver;
  readonly #build: BuildCommons;

  constructor({ name, path, directory }: ProjectIdentity, host: BuildHost, build: BuildCommons) {
    const resolver = new FileResolver(host.context.fileSystem, host.compileGlobs, directory);
    this.settings = new SettingReader(host);
    this.settings.define('name', () => name);
    this.path = path;
    this.context = host.context;
    this.#host = host;
    this.#build = build;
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
    this.tasks = new DefaultTaskContainer(
      {
        project: this,
        resolver,
        createLogger: (task) => createLogger((level, text) => host.log(level, text, task)),
        reports: host,
      },
      this.plugins,
    );
  }

  get configuredFrom(): Origin | undefined {
    return this.#build.configuredFrom;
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
        ? (this.plugins.entries.get(pluginOrId)?.plugin ??
          outsideConfiguration(() => this.#host.findPlugin(pluginOrId, this)))
        : pluginOrId;
    return withinConfiguration(this.configurationReads, () => this.plugins.apply(plugin)) as Handles;
  }

  withPlugin<Handles>(plugin: Plugin<Handles> | string, react: (handles: Handles) => unknown): void {
    withinConfiguration(this.configurationReads, () => this.plugins.whenApplied(plugin, react));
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

  share(name: string, ...sources: FileSource[]): void {
    this.#build.sharedFiles.offer(this.path, name, this.files(...sources));
  }

  sharedFiles(name: string, ...projectPaths: string[]): FileCollection {
    return this.files(this.#build.sharedFiles.request(this.path, name, projectPaths));
  }

  service<T>(definition: ServiceDefinition<T>): T {
    return this.#host.service(definition);
  }

  exec(options: ExecOptions): Promise<ExecResult> {
    return this.#host.exec({ ...options, workingDirectory: this.file(options.workingDirectory ?? '.').path });
  }

  runWorker<Input, Output>(
    worker: WorkerDefinition<Input, Output>,
    input: Input,
    options: WorkerOptions = {},
  ): Promise<Output> {
    return this.#host.runWorker(worker, input, options);
  }
}

function assigned(name: string): BuildError {
  return new BuildError({
    code: 'property-assigned',
    message: `'project.${name}' is a lazy property, so it cannot be assigned with '='.`,
    hint: `Write project.${name}.set(…).`,
  });
}
