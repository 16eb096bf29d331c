import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { findInstalled } from '../npm/installed.ts';
import type { PackageManifest } from '../npm/manifest.ts';
import type { ReadText } from '../support/data-files.ts';
import { libraries } from '../support/libraries.ts';
import { foldersUp } from '../support/paths.ts';

/** The file that an entry of `extends` names, found as tsc finds it. */
export function resolveExtends(read: ReadText, entry: string, from: string): string | undefined {
  const specifier = entry.replaceAll('\\', '/');
  const firstOf = (...files: string[]): string | undefined => files.find((file) => read(file) !== undefined);
  if (isAbsolute(specifier) || /^\.\.?\//.test(specifier)) {
    const path = resolve(dirname(from), specifier);
    return firstOf(path, `${path}.json`);
  }
  if (specifier === '.' || specifier === '..') return firstOf(resolve(dirname(from), specifier, 'tsconfig.json'));

  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const subpath = `.${specifier.slice(name.length)}`;
  const installed = findInstalled(read, name, dirname(from));
  const folders = installed
    ? [installed.directory]
    : foldersUp(dirname(from)).map((one) => join(one, 'node_modules', name));
  const candidates = candidatesIn(installed?.manifest ?? {}, subpath);
  const file = firstOf(...folders.flatMap((folder) => candidates.map((candidate) => join(folder, candidate))));
  // Treadle has seen the read through the link, so it notices when that leads somewhere else.
  return file && realpathSync.native(file);
}

function candidatesIn(manifest: PackageManifest, subpath: string): string[] {
  if (manifest.exports) {
    try {
      return libraries.exports().exports(manifest as never, subpath, { require: true, conditions: ['types'] }) || [];
    } catch {
      // It does not export that path.
      return [];
    }
  }
  if (subpath !== '.') return [subpath.endsWith('.json') ? subpath : `${subpath}.json`, `${subpath}/tsconfig.json`];
  return [
    ...(typeof manifest.tsconfig === 'string' ? [manifest.tsconfig, `${manifest.tsconfig}.json`] : []),
    'tsconfig.json',
  ];
}
