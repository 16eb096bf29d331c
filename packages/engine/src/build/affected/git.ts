import { join, resolve } from 'node:path';
import { BuildError, type ExecResult } from '@treadle/core';
import type { EngineHost } from '../../host/engine-host.ts';
import { UsageError } from '../../model/usage-error.ts';

export interface ChangedPath {
  /** A file, a link, or the folder of another repository. */
  readonly path: string;
  readonly kind: 'changed' | 'added' | 'deleted' | 'untracked';
}

/** How the working tree differs from the point where its history parted from a ref. */
export interface Difference {
  readonly base: string;
  readonly paths: readonly ChangedPath[];
  /** The folders that there were at that point. */
  readonly oldFolders: ReadonlySet<string>;
}

type Git = (args: readonly string[], goodCodes?: readonly number[]) => Promise<ExecResult>;

const KINDS: Readonly<Record<string, ChangedPath['kind']>> = { A: 'added', D: 'deleted' };
const FETCH_HISTORY =
  "Fetch the history with 'git fetch --unshallow', or clone with --filter=blob:none in place of --depth.";

/** Asks Git. If the two histories do not meet, it says why as `noBaseBecause`. */
export async function differenceSince(ref: string, host: EngineHost): Promise<Difference | { noBaseBecause: string }> {
  const top = await findTop(host);
  const git = gitIn(top, host);
  const isShallow = async (): Promise<boolean> =>
    (await git(['rev-parse', '--is-shallow-repository'])).stdout.trim() === 'true';

  const commit = await commitOf(ref, git);
  if (!commit) {
    throw new UsageError({
      code: 'bad-ref',
      message: `--affected needs a branch, tag or commit, and Git knows none named '${ref}'.`,
      hint: ref.includes('..')
        ? 'Give one ref, not a range. It is compared with the working tree.'
        : (await isShallow())
          ? `This clone is shallow. ${FETCH_HISTORY}`
          : "Write it like 'treadle test --affected origin/main'. A branch may have to be fetched first.",
    });
  }

  const bases = (await git(['merge-base', '--all', commit, 'HEAD'], [0, 1])).stdout.split(/\s+/).filter(Boolean);
  if (!bases[0]) {
    return {
      noBaseBecause: (await isShallow())
        ? `This clone is too shallow to tell where it parted from '${ref}'. ${FETCH_HISTORY}`
        : `HEAD and '${ref}' have no commit in common.`,
    };
  }

  const list = async (...args: string[]): Promise<string[]> => (await git(args)).stdout.split('\0').slice(0, -1);
  const paths = new Map<string, ChangedPath>();
  const add = (name: string, kind: ChangedPath['kind']): void => {
    const path = resolve(top, name);
    if (!paths.has(path)) paths.set(path, { path, kind });
  };
  const oldFolders = new Set([top]);
  for (const base of bases) {
    // Without the search for renames, a moved file is listed in both its places.
    const fields = await list('diff', '-z', '--name-status', '--no-renames', '--ignore-submodules=none', base, '--');
    for (let at = 0; at < fields.length; at += 2)
      add(fields[at + 1] as string, KINDS[fields[at] as string] ?? 'changed');
    for (const name of await list('ls-tree', '-z', '-r', '-d', '--name-only', base)) oldFolders.add(join(top, name));
  }
  for (const name of await list('ls-files', '-z', '--others', '--exclude-standard')) add(name, 'untracked');
  return { base: bases[0], paths: [...paths.values()], oldFolders };
}

async function findTop(host: EngineHost): Promise<string> {
  const { rootDirectory } = host.context;
  const git = gitIn(rootDirectory, host);
  const { stdout, stderr } = await git(['rev-parse', '--is-inside-work-tree', '--show-cdup'], [0, 128]);
  const [isInside, wayUp = ''] = stdout.split(/\r?\n/);
  if (isInside !== 'true') {
    throw new UsageError({
      code: 'no-repository',
      message: `--affected needs a Git repository, and Git finds none that it can use at '${rootDirectory}'.`,
      detail: stderr.trim() || undefined,
      hint: 'Run it in a clone, or leave out --affected.',
    });
  }
  if (wayUp && (await git(['check-ignore', '--quiet', '.'], [0, 1])).exitCode === 0) {
    throw new UsageError({
      code: 'no-repository',
      message: `--affected cannot see what has changed, because Git ignores '${rootDirectory}'.`,
      hint: 'Add the build to the repository, or leave out --affected.',
    });
  }
  return resolve(rootDirectory, wayUp);
}

/** Only the id that this returns is given to Git from then on. */
async function commitOf(ref: string, git: Git): Promise<string | undefined> {
  const idOf = async (name: string): Promise<string | undefined> =>
    /^([\da-f]+)\s*$/.exec((await git(['rev-parse', '--verify', '--quiet', name], [0, 1, 128])).stdout)?.[1];
  // Git would read it as an option.
  const object = ref.startsWith('-') ? undefined : await idOf(ref);
  return object && idOf(`${object}^{commit}`);
}

function gitIn(workingDirectory: string, { processes, request }: EngineHost): Git {
  // In a hook Git sets GIT_DIR alone, with which it takes any folder for the top of the working tree.
  const unset = request.environment.GIT_WORK_TREE ? {} : { GIT_DIR: undefined };
  return async (args, goodCodes = [0]) => {
    const result = await processes
      .run({
        command: 'git',
        args: ['-c', 'diff.autoRefreshIndex=true', ...args],
        workingDirectory,
        environment: { ...unset, GIT_OPTIONAL_LOCKS: '0' },
        captureOutput: true,
        ignoreExitCode: true,
      })
      .catch((error) => {
        if (!(error instanceof BuildError)) throw error;
        throw new BuildError({ ...error.problem, hint: '--affected needs Git on the PATH.' }, { cause: error });
      });
    if (goodCodes.includes(result.exitCode)) return result;
    throw new BuildError({
      code: 'git-failed',
      message: `--affected cannot tell what has changed, because 'git ${args[0]}' failed.`,
      detail: result.stderr.trim() || undefined,
    });
  };
}
