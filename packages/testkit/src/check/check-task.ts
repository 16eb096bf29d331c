import { walk } from '../folders/tree.ts';
import type { CommandLine, RunOptions, TestBuild } from '../model/test-build.ts';
import { argumentsOf, DefaultTestBuild } from '../runners/default-test-build.ts';
import { pathOfTask } from '../runners/read-transcript.ts';
import { checkChange, checkFile } from './check-inputs.ts';
import { checkReproducible, checkRestored, checkUpToDate } from './check-reuse.ts';
import { Faults } from './faults.ts';
import { Trial } from './trial.ts';

/** Further arguments, such as `-Pname=value`, or a function that changes the given build or what its script reads. */
export type InputChange = CommandLine | ((build: TestBuild) => unknown);

/** The options of `checkTask`. */
export interface CheckOptions extends RunOptions {
  /** By name, changes that must each make the task run again. They are made in order, and are not undone. */
  readonly changes?: Readonly<Record<string, InputChange>>;
  /** The files to edit and to remove, one at a time. Default: all but scripts, `buildSrc` and packages. */
  readonly files?: readonly string[];
  /** `false` leaves out the check of the build cache. */
  readonly cacheable?: boolean;
  /** `false` compares no outputs, for a task that writes such things as durations. */
  readonly reproducible?: boolean;
}

/** What `checkTask` learned of a task that is well behaved. */
export interface CheckResult {
  /** Of the files that were tried, those that the task does not stay up to date without. */
  readonly inputFiles: readonly string[];
}

const BUILD_LOGIC = /^buildSrc$|(^|\/)(node_modules|package\.json|(build|settings)\.treadle\.ts)$/;

/**
 * Checks that a task is clean under `--strict`, up to date on a second run, restored from the build cache in another
 * folder, and run again when a file or value that it depends on changes. It rejects with what to mend.
 *
 * The command line starts with the task's path. The check works on copies, and leaves `build` as it is.
 */
export async function checkTask(
  build: TestBuild,
  commandLine: CommandLine,
  { changes = {}, files, cacheable = true, reproducible = true, environment }: CheckOptions = {},
): Promise<CheckResult> {
  const [name, ...rest] = argumentsOf(commandLine ?? []);
  if (!(build instanceof DefaultTestBuild) || !name || name.startsWith('-')) {
    throw new Error("checkTask takes a build from this testkit and a task, as in checkTask(build, ':app:jar').");
  }
  const path = pathOfTask(name);
  const subject = { path, arguments: rest, options: { environment }, faults: new Faults(path) };
  const here = new Trial(build.checkOut({ sharesCache: false }), subject);
  const elsewhere = new Trial(here.build.checkOut({ sharesCache: true }), subject);
  const filesToTry = chooseFiles(here.build, files);

  return here.build.keepWarm(async () => {
    const first = await checkUpToDate(here);
    if (cacheable) await checkRestored(elsewhere, first, reproducible);
    else if (reproducible) await checkReproducible(here);

    // From here on, a hit would hide what the action does.
    here.addArguments('--no-build-cache');
    const inputFiles: string[] = [];
    for (const file of filesToTry) if (await checkFile(here, file, reproducible)) inputFiles.push(file);
    for (const [label, change] of Object.entries(changes)) {
      if (typeof change === 'function') await change(here.build);
      else here.addArguments(...argumentsOf(change));
      await checkChange(here, label, reproducible);
    }
    return { inputFiles };
  });
}

function chooseFiles({ fs, root }: DefaultTestBuild, wanted: readonly string[] | undefined): readonly string[] {
  // A link is never tried, since its target may lie outside the copy.
  const found = [...walk(fs, root, (name) => !wanted && BUILD_LOGIC.test(name))]
    .filter(([, status]) => status.isFile())
    .map(([name]) => name);
  const unknown = wanted?.find((name) => !found.includes(name));
  if (unknown === undefined) return wanted ?? found;
  throw new Error(`'files' names '${unknown}', which is not a source file of the build. Write paths as 'src/a.txt'.`);
}
