// This is a public contract, which docs/console.md describes. It shares no type with the engine's events, so that a
// change to those cannot reach it unnoticed. Within a version, things may be added, but none removed or changed.

export const STREAM_VERSION = 1;

export interface StreamLocation {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export interface StreamProblem {
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly location?: StreamLocation;
  readonly notes: readonly { readonly message: string; readonly location?: StreamLocation }[];
  readonly hint?: string;
}

/** What each type of event has, besides `version`, `type` and `time`. */
export interface StreamEvents {
  'build-started': { readonly treadleVersion: string; readonly rootDirectory?: string };
  affected: {
    readonly ref: string;
    readonly base: string;
    readonly changedFiles: number;
    readonly projects: readonly { readonly path: string; readonly affected: boolean; readonly reason?: string }[];
  };
  planned: { readonly tasks: readonly { readonly path: string }[] };
  'task-started': { readonly task: string };
  output: {
    readonly task?: string;
    readonly level: 'error' | 'quiet' | 'warn' | 'lifecycle' | 'info';
    readonly text: string;
  };
  progress: { readonly task: string; readonly message?: string; readonly done?: number; readonly total?: number };
  download: {
    readonly task?: string;
    readonly name: string;
    readonly bytes: number;
    readonly totalBytes?: number;
    readonly complete: boolean;
  };
  'test-finished': {
    readonly task: string;
    readonly suite: string;
    readonly name: string;
    readonly outcome: 'passed' | 'failed' | 'skipped';
    readonly durationMs: number;
    readonly message?: string;
    readonly location?: StreamLocation;
  };
  problem: { readonly task: string; readonly severity: 'error' | 'warning'; readonly problem: StreamProblem };
  failure: { readonly task?: string; readonly problem: StreamProblem; readonly stack?: string };
  'task-finished': {
    readonly task: string;
    readonly outcome: 'executed' | 'up-to-date' | 'from-cache' | 'no-source' | 'skipped' | 'failed' | 'stopped';
    readonly reasons: readonly string[];
    readonly durationMs: number;
  };
  'build-finished': {
    readonly result: 'success' | 'failure' | 'usage-error' | 'interrupted' | 'superseded';
    readonly counts: { readonly executed: number; readonly fromCache: number; readonly upToDate: number };
    readonly durationMs: number;
  };
  waiting: Record<string, never>;
  changed: { readonly description: string };
}
