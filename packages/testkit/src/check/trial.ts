import type { TaskResult } from '../model/build-result.ts';
import type { RunOptions } from '../model/test-build.ts';
import type { Attempt, DefaultTestBuild } from '../runners/default-test-build.ts';
import type { Faults } from './faults.ts';
import { differences, takeSnapshot } from './snapshot.ts';

/** The task under test, with its command line. */
export interface Subject {
  readonly path: string;
  readonly arguments: readonly string[];
  readonly options: RunOptions;
  readonly faults: Faults;
}

/** Runs the task under test in one folder, always under `--strict`. */
export class Trial {
  readonly #arguments: string[];

  constructor(
    readonly build: DefaultTestBuild,
    readonly subject: Subject,
  ) {
    this.#arguments = [subject.path, ...subject.arguments, '--strict'];
  }

  /** They stay for all later runs. */
  addArguments(...more: string[]): void {
    this.#arguments.push(...more);
  }

  /** The build may fail, though not for an undeclared file. */
  async attempt(...flags: string[]): Promise<Attempt> {
    const attempt = await this.build.attempt([...this.#arguments, ...flags], this.subject.options);
    const isStrictFailure = attempt.result.problems.some(({ code }) => code === 'undeclared-file');
    if (isStrictFailure) throw this.subject.faults.undeclaredFiles(attempt.report);
    return attempt;
  }

  async run(when: string): Promise<TaskResult> {
    const { succeeded, result, report } = await this.attempt();
    if (!succeeded) throw this.subject.faults.failed(when, report);
    return result.task(this.subject.path);
  }

  /** Runs the task from nothing, and names the files that this changes. */
  async force(): Promise<Attempt & { readonly changed: string[] }> {
    const before = takeSnapshot(this.build);
    const attempt = await this.attempt('--rerun');
    return { ...attempt, changed: differences(before, takeSnapshot(this.build)) };
  }
}
