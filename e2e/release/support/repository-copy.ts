import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, Workspace } from '../../support/workspace.ts';
import { plainEnvironment } from './user.ts';

/** A new Git repository, with no remote, whose one commit has the files of the checkout as they are now. */
export function repositoryCopy() {
  const copy = new Workspace({}, { name: 'treadle' });
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: REPOSITORY,
    encoding: 'utf8',
  });
  for (const name of listing.split('\0').filter((one) => one && fs.existsSync(join(REPOSITORY, one)))) {
    fs.cpSync(join(REPOSITORY, name), copy.path(name));
  }
  copy.env = plainEnvironment();
  copy.tool('git', ['init', '--initial-branch=main']);
  const settings = {
    'user.name': 'Test',
    'user.email': 'test@example.org',
    'commit.gpgSign': false,
    'tag.gpgSign': false,
  };
  for (const [key, value] of Object.entries(settings)) copy.tool('git', ['config', key, String(value)]);
  commitAll(copy);
  return copy;
}

export function commitAll(copy) {
  copy.tool('git', ['add', '--all']);
  copy.tool('git', ['commit', '--no-verify', '--message=Snapshot']);
}
