import spawn from 'cross-spawn';

/** The branches and tags of the repository around a folder. Without Git or a repository there are none. */
export function gitRefs(folder = '.'): string[] {
  const args = ['for-each-ref', '--format=%(refname:short)', 'refs/heads', 'refs/remotes', 'refs/tags'];
  const { status, stdout } = spawn.sync('git', args, { cwd: folder, encoding: 'utf8', windowsHide: true });
  return status === 0 ? ['HEAD', ...stdout.split(/\r?\n/).filter(Boolean)] : [];
}
