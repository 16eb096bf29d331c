/** What the live console shows, as plain data: a daemon works it out, and its client draws it. */
export interface Status {
  /** In milliseconds since 1970, so that the clocks go on while the build is too busy to send anything. */
  readonly startedAt: number;
  readonly hasColour: boolean;
  readonly hasFailed: boolean;
  /** `undefined` until the build is planned. */
  readonly tasks: { readonly done: number; readonly total: number } | undefined;
  readonly tests: TestCounts;
  readonly downloads: { readonly count: number; readonly bytes: number };
  /** The oldest first. */
  readonly running: readonly RunningTask[];
}

export type TestCounts = Readonly<Record<'passed' | 'failed' | 'skipped', number>>;

export interface RunningTask {
  readonly path: string;
  readonly startedAt: number;
  /** What it is doing. */
  readonly note?: string;
}
