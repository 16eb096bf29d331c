import type { GlobCompiler } from '../files/file-resolver.ts';
import type { LogLevel } from '../tasks/logger.ts';
import type { TaskReports } from '../tasks/reports.ts';
import type { Task } from '../tasks/task.ts';
import type { SettingReads } from '../tasks/task-state.ts';
import type { Plugin, ServiceDefinition } from './definitions.ts';
import type { ExecOptions, ExecResult } from './exec.ts';
import type { BuildContext, Project } from './project.ts';
import type { WorkerDefinition, WorkerOptions } from './worker.ts';

/** All that the model needs from whoever runs it. The engine implements it. */
export interface BuildHost extends TaskReports {
  readonly context: BuildContext;
  /** The `-P` values. */
  readonly properties: ReadonlyMap<string, string>;
  readonly compileGlobs: GlobCompiler;
  /** The one read that cannot wait, since configuring is synchronous. */
  readFileNow(path: string): Buffer | undefined;
  log(level: LogLevel, text: string, task?: Task): void;
  exec(options: ExecOptions & { readonly workingDirectory: string }): Promise<ExecResult>;
  runWorker<Input, Output>(
    worker: WorkerDefinition<Input, Output>,
    input: Input,
    options: WorkerOptions,
  ): Promise<Output>;
  service<T>(definition: ServiceDefinition<T>): T;
  findPlugin(id: string, project: Project): Plugin;
  /** Where to record a setting that is read now, by a script or by an action, if anywhere. */
  currentReads(): SettingReads | undefined;
}
