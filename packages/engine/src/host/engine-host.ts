import { join } from 'node:path';
import type {
  BuildContext,
  ExecOptions,
  ExecResult,
  LogLevel,
  Plugin,
  Project,
  ServiceDefinition,
  Task,
} from '@treadle/core';
import {
  type BuildHost,
  type GlobCompiler,
  knownSecrets,
  type SettingReads,
  STATE_FOLDER,
  stateOf,
} from '@treadle/core/host';
import type { BuildEvent, BuildListener } from '../events.ts';
import { BuildLock } from '../faults/build-lock.ts';
import type { FileHasher } from '../fingerprint/file-hasher.ts';
import { BuildMemory } from '../memory/build-memory.ts';
import type { FileMemory } from '../memory/file-memory.ts';
import type { BuildRequest, BuildSource } from '../request.ts';
import { auditedFileSystem } from '../strict/audited-file-system.ts';
import { Processes } from './exec.ts';
import { PortablePaths } from './paths.ts';
import { revealsValue } from './reveals-value.ts';
import { Services } from './services.ts';
import { currentScope, withoutScope } from './task-scope.ts';

/** The machine as one build sees it. */
export class EngineHost implements BuildHost {
  readonly context: BuildContext & { projectPaths: readonly string[] };
  readonly properties: ReadonlyMap<string, string>;
  readonly compileGlobs: GlobCompiler;
  readonly memory: BuildMemory;
  readonly files: FileMemory;
  readonly stateDirectory: string;
  readonly paths: PortablePaths;
  readonly hasher: FileHasher;
  readonly lock: BuildLock;
  readonly processes: Processes;
  readonly services: Services;
  readonly source: BuildSource;
  #environmentValues: string[] | undefined;

  constructor(
    readonly request: BuildRequest,
    private readonly listener: BuildListener,
  ) {
    const { rootDirectory, homeDirectory, environment, fileSystem, options } = request;
    this.context = {
      rootDirectory,
      homeDirectory,
      environment,
      projectPaths: [],
      offline: options.offline ?? false,
      refreshDependencies: options.refreshDependencies ?? false,
      writeLocks: options.writeLocks ?? false,
      fileSystem: options.strict ? auditedFileSystem(fileSystem) : fileSystem,
      signal: request.signal ?? new AbortController().signal,
    };
    this.properties = new Map(Object.entries(options.properties ?? {}));
    this.stateDirectory = join(rootDirectory, STATE_FOLDER);
    this.paths = new PortablePaths(rootDirectory, homeDirectory);
    this.memory = request.memory ?? new BuildMemory(fileSystem, rootDirectory);
    ({ files: this.files, hasher: this.hasher, compileGlobs: this.compileGlobs } = this.memory);
    this.files.startBuild();
    this.lock = new BuildLock(fileSystem, this.stateDirectory);
    this.services = new Services(this.context, this.memory.services);
    this.processes = new Processes(this.context, request.openInput, async (pid) => {
      const task = currentScope()?.task;
      const writesOutputs = task && stateOf(task).outputs.declared.length > 0;
      return writesOutputs ? this.lock.shareWith(pid) : async () => {};
    });
    this.source = request.createSource({
      files: this.files,
      watch: request.watch,
      hashFile: (path, status) => this.hasher.hash(path, status),
    });
  }

  emit(event: BuildEvent): void {
    // A listener that prints must reach the real console.
    withoutScope(() => this.listener(event));
  }

  log(level: LogLevel, text: string, task?: Task): void {
    const scope = currentScope();
    if (scope) scope.write(level, text);
    else this.emit({ type: 'output', task: task?.path, level, text });
  }

  readFileNow(path: string): Buffer | undefined {
    // The read is recorded as a setting, so --strict has nothing to object to.
    return withoutScope(() => {
      this.request.watch?.addFile(path);
      return this.request.fileSystem.readNow(path);
    });
  }

  exec(options: ExecOptions & { readonly workingDirectory: string }): Promise<ExecResult> {
    return this.processes.run(options).finally(() => this.files.expire());
  }

  service<T>(definition: ServiceDefinition<T>): T {
    return this.services.get(definition);
  }

  findPlugin(id: string, project: Project): Plugin {
    return this.source.findPlugin(id, project.layout.projectDirectory.path);
  }

  /** Whether the text holds what must not be stored: a value from the environment, or one read as a secret. */
  isSensitive(text: string): boolean {
    this.#environmentValues ??= Object.values(this.context.environment).filter((value) => value !== undefined);
    const reveals = (value: string): boolean => revealsValue(text, value);
    return this.#environmentValues.some(reveals) || [...knownSecrets()].some(reveals);
  }

  currentReads(): SettingReads | undefined {
    return currentScope()?.reads;
  }
}
