import { parseArguments } from '@treadle/cli/host';
import { Folder } from '../folders/folder.ts';
import type { Storage } from '../folders/storage.ts';
import { copySources } from '../folders/tree.ts';
import type { BuildResult } from '../model/build-result.ts';
import type { CommandLine, RunOptions, TestBuild } from '../model/test-build.ts';
import { readTranscript } from './read-transcript.ts';
import type { Runner, Site } from './runner.ts';

/** What makes one kind of build differ from another. */
export interface BuildKind {
  readonly storage: Storage;
  openRunner(site: Site): Runner;
  /** What to add to the report of a failure, if this kind of build may be its cause. */
  explain?(result: BuildResult): string | undefined;
}

export interface Attempt {
  readonly succeeded: boolean;
  readonly result: BuildResult;
  /** What the build printed, for an error message. */
  readonly report: string;
}

/** The build under test must neither use the remote cache of the build that runs the test, nor annotate its workflow. */
const ISOLATION = { TREADLE_CACHE_URL: 'off', GITHUB_ACTIONS: undefined };

export function argumentsOf(commandLine: CommandLine): string[] {
  return typeof commandLine === 'string' ? (commandLine.match(/\S+/g) ?? []) : [...commandLine];
}

export class DefaultTestBuild extends Folder implements TestBuild {
  readonly #kind: BuildKind;
  readonly #home: string;
  #warmRunner: Runner | undefined;

  constructor(kind: BuildKind, home = kind.storage.newHome()) {
    super(kind.storage.fs, kind.storage.newRoot());
    this.#kind = kind;
    this.#home = home;
  }

  async run(commandLine: CommandLine, options?: RunOptions): Promise<BuildResult> {
    const { succeeded, result, report } = await this.attempt(commandLine, options);
    if (succeeded) return result;
    throw new Error(`The build failed.\n\n${report}`);
  }

  async runAndFail(commandLine: CommandLine, options?: RunOptions): Promise<BuildResult> {
    const { succeeded, result, report } = await this.attempt(commandLine, options);
    if (!succeeded) return result;
    throw new Error(`The build ought to fail, but it succeeded.\n\n${report}`);
  }

  async attempt(commandLine: CommandLine, { environment }: RunOptions = {}): Promise<Attempt> {
    const argv = argumentsOf(commandLine);
    const parsed = parseArguments(argv);
    if (parsed.action !== 'build' || parsed.isContinuous) {
      throw new Error(`'treadle ${argv.join(' ')}' is not a single build, which is all that the testkit runs.`);
    }
    if (parsed.console.json) throw new Error("The testkit does not take '--json'. Its results have the same facts.");
    const transcript = await this.keepWarm((runner) =>
      runner.run({ argv, parsed, environment: { ...process.env, ...ISOLATION, ...environment } }),
    );
    const { succeeded } = transcript;
    const result = readTranscript(transcript, parsed.console.level === 'info');
    const explanation = succeeded ? undefined : this.#kind.explain?.(result);
    const report = `$ treadle ${argv.join(' ')}\n${result.output}${explanation ? `\n${explanation}\n` : ''}`;
    return { succeeded, result, report };
  }

  /** Lets all runs within `work` share their services, and stops those afterwards. */
  async keepWarm<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    if (this.#warmRunner) return work(this.#warmRunner);
    const runner = this.#kind.openRunner({ fs: this.fs, root: this.root, home: this.#home });
    this.#warmRunner = runner;
    try {
      return await work(runner);
    } finally {
      this.#warmRunner = undefined;
      await runner.close();
    }
  }

  /** The same sources in another folder. */
  checkOut({ sharesCache }: { readonly sharesCache: boolean }): DefaultTestBuild {
    const copy = new DefaultTestBuild(this.#kind, sharesCache ? this.#home : undefined);
    copySources(this.fs, this.root, copy.root);
    return copy;
  }
}
