const SETTINGS = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false', 'gc.auto=0'];

/** Makes a repository of a folder of the workspace, with all in it committed to `main`. It returns a way to run Git there. */
export function commitAll(workspace, cwd = '.') {
  const git = (...args) =>
    workspace.tool('git', [...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], { cwd }).trim();
  git('init', '--quiet', '--initial-branch=main');
  git('add', '.');
  git('commit', '--quiet', '--message=Start');
  return git;
}
