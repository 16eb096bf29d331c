import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type {
  BuildContext,
  ExecOptions,
  ExecResult,
  LogLevel,
  Plugin,
  Problem,
  Progress,
  Project,
  ServiceDefinition,
  Task,
  TestResult,
  WorkerDefinition,
  WorkerOptions,
} from '@treadle/core';
import {
  type BuildHost,
  type GlobCompiler,
  revealsValue,
  type SettingReads,
  STATE_FOLDER,
  stateOf,
} from '@treadle/core/host';
import type { FileHasher } from '../files/file-hasher.ts';
import type { FileMemory } from '../files/file-memory.ts';
import { tracedEnvironment } from '../files/reads/traced-environment.ts';
import { tracedFileSystem } from '../files/reads/traced-file-system.ts';
import type { BuildSource } from '../model/build-source.ts';
import type { Environment } from '../model/command.ts';
import { locateProblem } from '../model/describe-failure.ts';
import type { BuildEvent, BuildListener } from '../model/events.ts';
import { BuildLock } from '../state/build-lock.ts';
import type { EngineFileSystem } from '../system/file-system.ts';
import { PortablePaths } from '../system/paths.ts';
import { BuildMemory } from './build-memory.ts';
import { Processes } from './processes/processes.ts';
import type { BuildRequest } from './request.ts';
import { runWorker } from './run-worker.ts';
import { BuildScopes, currentRecord, currentScope, withoutScope } from './scope/task-scope.ts';
import { Services } from './services.ts';

/** The machine as one build sees it. */
export class EngineHost implements BuildHost {
  readonly context: BuildContext & { projectPaths: readonly string[] };
  readonly properties: ReadonlyMap<string, string>;
  readonly compileGlobs: GlobCompiler;
  readonly memory: BuildMemory;
  /** The engine's own way to the files. That of scripts and actions is in `context`. */
  readonly fileSystem: EngineFileSystem;
  readonly files: FileMemory;
  readonly stateDirectory: string;
  readonly paths: PortablePaths;
  readonly hasher: FileHasher;
  readonly lock: BuildLock;
  readonly processes: Processes;
  readonly services: Services;
  readonly source: BuildSource;
  readonly scopes = new BuildScopes();
  readonly #interruption = new AbortController();
  #environmentValues: string[] | undefined;

  constructor(
    public request: BuildRequest,
    private listener: BuildListener,
  ) {
    const { rootDirectory, homeDirectory, fileSystem, options } = request;
    this.fileSystem = fileSystem;
    this.memory = request.memory ?? new BuildMemory(fileSystem, rootDirectory);
    const environment = tracedEnvironment(request.environment, {
      onRead: (name, value) => this.memory.record?.noteVariable(name, value),
      onList: () => this.memory.record?.markUnverifiable('all environment variables were read'),
      onWrite: () => this.memory.record?.markUnverifiable('an environment variable was set'),
    });
    this.context = {
      rootDirectory,
      homeDirectory,
      environment,
      projectPaths: [],
      offline: options.offline ?? false,
      refreshDependencies: options.refreshDependencies ?? false,
      writeLocks: options.writeLocks ?? false,
      fileSystem: options.strict ? tracedFileSystem(fileSystem, currentRecord) : fileSystem,
      signal: this.#interruption.signal,
      reportDownload: ({ name, bytes, totalBytes, isComplete }) =>
        this.emit({ type: 'download', task: currentScope()?.task?.path, name, bytes, totalBytes, isComplete }),
      observe: (description, look) => this.#observe(description, look),
    };
    this.properties = new Map(Object.entries(options.properties ?? {}));
    this.stateDirectory = join(rootDirectory, STATE_FOLDER);
    this.paths = new PortablePaths(rootDirectory, homeDirectory);
    ({ files: this.files, hasher: this.hasher, compileGlobs: this.compileGlobs } = this.memory);
    this.files.expire();
    this.lock = new BuildLock(this.memory.untraced, this.stateDirectory);
    this.services = new Services(
      this.context,
      (definition) => this.#lastingService(definition),
      (work) => this.printing(work),
    );
    const openInput = request.openInput && (() => (this.request.openInput as () => Readable)());
    this.processes = new Processes(this.context, openInput, async (pid) => {
      const task = currentScope()?.task;
      const writesOutputs = task && stateOf(task).outputs.declared.length > 0;
      return writesOutputs ? this.lock.shareWith(pid) : async () => {};
    });
    this.source = request.createSource({
      files: this.files,
      watch: request.watch,
      hashFile: (path, status) => this.hasher.hash(path, status),
      environment,
      record: () => this.memory.record,
    });
  }

  /** Starts the build for the command that has asked for it. A host may have been made, and configured, ahead of that. */
  start(request: BuildRequest, listener: BuildListener): void {
    this.request = request;
    this.listener = listener;
    this.files.startBuild();
    const { signal } = request;
    if (signal?.aborted) this.#interruption.abort(signal.reason);
    else signal?.addEventListener('abort', () => this.#interruption.abort(signal.reason), { once: true });
  }

  emit(event: BuildEvent): void {
    // A listener that prints must reach the real console.
    withoutScope(() => this.listener(event));
  }

  /** Runs `work` in a scope of this build, where what is printed becomes its output. */
  printing<T>(work: () => T): T {
    return this.scopes.enter({ write: (level, text) => this.emit({ type: 'output', level, text }) }, work);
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
      return this.fileSystem.readNow(path);
    });
  }

  exec(options: ExecOptions & { readonly workingDirectory: string }): Promise<ExecResult> {
    if (options.inheritInput) this.emit({ type: 'input-shared', isShared: true });
    return this.processes.run(options).finally(() => {
      if (options.inheritInput) this.emit({ type: 'input-shared', isShared: false });
      this.files.expire();
    });
  }

  runWorker<Input, Output>(
    worker: WorkerDefinition<Input, Output>,
    input: Input,
    options: WorkerOptions,
  ): Promise<Output> {
    return runWorker(this, worker as WorkerDefinition<unknown, unknown>, input, options) as Promise<Output>;
  }

  reportProgress(task: Task, { message, done, total }: Progress): void {
    this.emit({ type: 'task-progress', task: task.path, message, done, total });
  }

  reportTest(task: Task, { suite, name, outcome, durationMs, message, location }: TestResult): void {
    this.emit({ type: 'test-finished', task: task.path, suite, name, outcome, durationMs, message, location });
  }

  reportProblem(task: Task, problem: Problem, severity: 'error' | 'warning'): void {
    const located = locateProblem(problem, (file) => this.source.isUserFile(file));
    this.emit({ type: 'problem', task: task.path, severity, problem: located });
  }

  service<T>(definition: ServiceDefinition<T>): T {
    if (definition.isReusable) this.memory.record?.markUnverifiable('a lasting service was used');
    return this.services.get(definition);
  }

  findPlugin(id: string, project: Project): Plugin {
    return this.source.findPlugin(id, project.layout.projectDirectory.path);
  }

  /** Whether the text holds what must not be stored: a value from the environment, or one read as a secret. */
  isSensitive(text: string): boolean {
    this.#environmentValues ??= Object.values(this.request.environment).filter((value) => value !== undefined);
    const reveals = (value: string): boolean => revealsValue(text, value);
    return this.#environmentValues.some(reveals) || [...this.scopes.secrets.values].some(reveals);
  }

  currentReads(): SettingReads | undefined {
    return currentScope()?.reads;
  }

  #lastingService<T>(definition: ServiceDefinition<T>): T {
    const code = this.source.hashOfScriptsBehind?.([definition.create, definition.isReusable, definition.close]);
    return this.memory.services.get(definition, this.context, code);
  }

  async #observe<T>(description: string, look: (environment: Environment) => T | Promise<T>): Promise<T> {
    const { record } = this.memory;
    try {
      const value = await look(this.request.environment);
      record?.noteObservation(description, look, value);
      return value;
    } catch (error) {
      record?.markUnverifiable(`${description} could not be read`);
      throw error;
    }
  }
}
