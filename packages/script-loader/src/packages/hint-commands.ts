// Commands for hints. Each is to be run in the folder where the failed one was.
import { relative, sep } from 'node:path';
import { findRoot } from '../build-files.ts';

/** Adds a package to a folder. */
export function addCommand(spec: string, directory: string): string {
  const folder = argumentFor(directory);
  return `treadle add ${spec}${folder && ` -p ${folder}`}`;
}

/** Makes the build around a folder run with another version of Treadle. */
export function switchCommand(version: string, directory: string): string {
  return addCommand(`@treadle/cli@${version}`, findRoot(directory) ?? directory);
}

/** Installs what a folder's manifest lists, with the package manager in use there. */
export async function installCommand(directory: string): Promise<string> {
  const { detect } = await import('package-manager-detector/detect');
  const manager = (await detect({ cwd: directory }).catch(() => undefined))?.name ?? 'npm';
  const folder = argumentFor(directory);
  return `${folder && `cd ${folder} && `}${manager} install`;
}

/** Empty for the current folder. */
function argumentFor(directory: string): string {
  const folder = relative(process.cwd(), directory).replaceAll(sep, '/').replace(/^[-:]/, './$&');
  if (/^[\w./@-]*$/.test(folder)) return folder;
  return process.platform === 'win32' ? `"${folder}"` : `'${folder.replaceAll("'", "'\\''")}'`;
}
