export type Environment = Readonly<Record<string, string | undefined>>;

/** What to build, where, and how. */
export interface BuildCommand {
  readonly rootDirectory: string;
  /** The folder whose project the task names are relative to. */
  readonly currentDirectory: string;
  readonly homeDirectory: string;
  /** Task names, each followed by its own flags. */
  readonly taskArguments: readonly string[];
  /** The command's own flags, to suggest when one after a task is misspelt. */
  readonly commandFlags?: readonly string[];
  readonly environment: Environment;
  readonly options: BuildOptions;
}

export interface BuildOptions {
  readonly properties?: Readonly<Record<string, string>>;
  readonly excludedTasks?: readonly string[];
  /** A Git ref. Only the projects that the changes since then affect keep their requested tasks. */
  readonly affectedSince?: string;
  readonly dryRun?: boolean;
  readonly continueAfterFailure?: boolean;
  readonly rerunTasks?: boolean;
  readonly offline?: boolean;
  readonly refreshDependencies?: boolean;
  readonly writeLocks?: boolean;
  readonly strict?: boolean;
  /** Adds the events `task-graph`, `task-waiting` and `task-details`. Such a build is never answered from memory. */
  readonly describesTasks?: boolean;
  /** Default: `true`. */
  readonly buildCache?: boolean;
  /** Default: the number of processors. */
  readonly maxWorkers?: number;
}
