import type { GlobCompiler } from '../files/file-resolver.ts';
import type { Plugin, ServiceDefinition } from '../model/definitions.ts';
import type { ExecOptions, ExecResult } from '../model/exec.ts';
import type { LogLevel } from '../model/logger.ts';
import type { BuildContext, Project } from '../model/project.ts';
import type { TaskReports } from '../model/reports.ts';
import type { Task } from '../model/task.ts';
import type { WorkerDefinition, WorkerOptions } from '../model/worker.ts';
import type { SettingReads } from '../providers/configuration-scope.ts';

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
