import type * as NodeFs from 'node:fs';
import { dirname, join } from 'node:path';
import { BUILD_FILE } from '@treadle/cli/host';
import { STATE_FOLDER } from '@treadle/core/host';

/** Decides by a name with `/` as its separator, relative to the top of the tree. */
type Skip = (name: string) => boolean;

/** All that is under a folder, each folder before its content. It follows no link. */
export function* walk(
  fs: typeof NodeFs,
  top: string,
  skip: Skip,
  prefix = '',
): Generator<[name: string, status: NodeFs.Stats]> {
  for (const entry of fs.readdirSync(join(top, prefix)).sort()) {
    const name = prefix + entry;
    if (entry === STATE_FOLDER || entry === '.git' || skip(name)) continue;
    const status = fs.lstatSync(join(top, name));
    yield [name, status];
    if (status.isDirectory()) yield* walk(fs, top, skip, `${name}/`);
  }
}

/** Copies a build as a fresh checkout would have it, without what earlier runs left. */
export function copySources(fs: typeof NodeFs, from: string, to: string, skip: Skip = () => false): void {
  const isLeftOut = (name: string): boolean =>
    skip(name) ||
    (/(^|\/)build$/.test(name) &&
      (fs.existsSync(join(from, name, STATE_FOLDER)) || fs.existsSync(join(from, dirname(name), BUILD_FILE))));

  for (const [name, status] of walk(fs, from, isLeftOut)) {
    const [source, target] = [join(from, name), join(to, name)];
    if (status.isDirectory()) fs.mkdirSync(target, { recursive: true });
    else if (status.isSymbolicLink()) {
      const isFolder = fs.statSync(source, { throwIfNoEntry: false })?.isDirectory();
      fs.symlinkSync(fs.readlinkSync(source), target, isFolder ? 'junction' : 'file');
    } else if (status.isFile()) {
      // Tests change the copy, even if the original is read-only.
      fs.writeFileSync(target, fs.readFileSync(source), { mode: status.mode | 0o200 });
    }
  }
}

/** Windows lets anyone make a junction, but not a symbolic link. */
export function linkFolder(fs: typeof NodeFs, path: string, target: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.symlinkSync(target, path, 'junction');
}
