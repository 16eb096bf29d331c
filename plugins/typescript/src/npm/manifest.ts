import { join } from 'node:path';
import { badFile, isData, parseJson, type ReadText } from '../support/data-files.ts';

type Texts = Readonly<Record<string, string>>;

/** The content of a `package.json`. */
export interface PackageManifest {
  readonly name?: string;
  readonly version?: string;
  readonly private?: boolean;
  readonly scripts?: Texts;
  readonly dependencies?: Texts;
  readonly devDependencies?: Texts;
  readonly optionalDependencies?: Texts;
  readonly peerDependencies?: Texts;
  readonly [field: string]: unknown;
}

export const MANIFEST = 'package.json';
export const DEPENDENCY_FIELDS = [
  'dependencies',
  'optionalDependencies',
  'peerDependencies',
  'devDependencies',
] as const;
export type DependencyField = (typeof DEPENDENCY_FIELDS)[number];

/** Reads one of the user's manifests, and checks the fields that this plugin relies on. */
export function readManifest(read: ReadText, directory: string): PackageManifest | undefined {
  const file = join(directory, MANIFEST);
  const text = read(file);
  if (text === undefined) return undefined;
  const manifest = parseJson(text, file);
  for (const field of ['name', 'version']) {
    if (typeof (manifest[field] ?? '') !== 'string') throw badFile(`'${field}' must be text.`, { file });
  }
  for (const field of [...DEPENDENCY_FIELDS, 'scripts']) {
    const value = manifest[field] ?? {};
    const isRight =
      isData(value) && (field === 'scripts' || Object.values(value).every((one) => typeof one === 'string'));
    if (!isRight) throw badFile(`'${field}' must be an object whose values are text.`, { file });
  }
  return manifest as PackageManifest;
}

/** The range of each package that has to be installed for this one. */
export function requiredPackages(manifest: PackageManifest): Texts {
  const { dependencies, devDependencies, optionalDependencies } = manifest;
  const all = Object.entries({ ...dependencies, ...devDependencies });
  return Object.fromEntries(all.filter(([name]) => optionalDependencies?.[name] === undefined));
}
