import fs from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { MemoryBuild } from '../../packages/testkit/test/support/memory-build.ts';

/** A build in this process, but on the real file system: for times, modes, links and real tools. */
export function onDisk(scripts, { home = undefined, name = 'work' } = {}) {
  const base = fs.mkdtempSync(join(inject('scratch'), 'disk-'));
  return new MemoryBuild(scripts, { fs, root: join(base, name), home: home ?? join(base, 'home') });
}

/** Describes a tree for comparing: content, executable bits, link targets and empty folders. */
export function treeOf(fileSystem, directory) {
  const tree = {};
  const visit = (path, name) => {
    const status = fileSystem.lstatSync(path, { throwIfNoEntry: false });
    if (status?.isSymbolicLink()) tree[name] = `-> ${fileSystem.readlinkSync(path)}`;
    else if (status?.isFile())
      tree[name] = `${fileSystem.readFileSync(path, 'latin1')}${status.mode & 0o100 ? ' (x)' : ''}`;
    else if (status) {
      const names = fileSystem.readdirSync(path).filter((entry) => entry !== '.treadle');
      if (names.length === 0) tree[`${name}/`] = '';
      for (const entry of names.sort()) visit(join(path, entry), name ? `${name}/${entry}` : entry);
    }
  };
  visit(directory, '');
  return tree;
}
