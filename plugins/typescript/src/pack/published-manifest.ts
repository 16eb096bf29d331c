import { resolve } from 'node:path';
import { findInstalled } from '../npm/installed.ts';
import { DEPENDENCY_FIELDS, type PackageManifest, readManifest } from '../npm/manifest.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { parseSpecifier } from '../packages/package-graph.ts';
import { badFile, type Data, isData } from '../support/data-files.ts';

/** The fields that pnpm takes from `publishConfig`. */
const OVERRIDABLE = [
  ...['bin', 'browser', 'cpu', 'engines', 'es2015', 'esnext', 'exports', 'imports', 'libc', 'main', 'module', 'os'],
  ...['type', 'types', 'typesVersions', 'typings', 'umd:main', 'unpkg'],
];

/** The manifest as a registry needs it: without `workspace:` and `catalog:`, which mean nothing there. */
export function publishedManifest(owner: LocalPackage): PackageManifest {
  const published: Record<string, unknown> = { ...owner.manifest };
  for (const field of DEPENDENCY_FIELDS.filter((one) => owner.manifest[one])) {
    const entries = Object.entries(owner.manifest[field] ?? {});
    published[field] = Object.fromEntries(
      entries.map(([name, specifier]) => [name, publishedRange(owner, name, specifier)]),
    );
  }
  if (owner.workspace.manager === 'pnpm' && isData(published.publishConfig)) {
    const entries = Object.entries(published.publishConfig);
    const rest = entries.filter(([key]) => !OVERRIDABLE.includes(key));
    Object.assign(published, Object.fromEntries(entries.filter(([key]) => OVERRIDABLE.includes(key))));
    if (rest.length > 0) published.publishConfig = Object.fromEntries(rest);
    else delete published.publishConfig;
  }
  return published;
}

/** Why the package cannot be packed, as the end of a sentence. */
export function obstacleToPacking({
  name,
  version,
  publishConfig,
  bundleDependencies,
  bundledDependencies,
}: PackageManifest): string | undefined {
  const bundled = bundleDependencies ?? bundledDependencies;
  if (!name || !version) return `it has no '${name ? 'version' : 'name'}'`;
  if (isData(publishConfig) && publishConfig.directory) return "'publishConfig.directory' is not supported";
  return bundled === true || (Array.isArray(bundled) && bundled.length > 0)
    ? "'bundleDependencies' is not supported"
    : undefined;
}

function publishedRange(owner: LocalPackage, name: string, specifier: string): string {
  const { read, directory, workspace, set } = owner;
  const reject = (reason: string): Error =>
    badFile(`The dependency '${name}' is '${specifier}', but ${reason}.`, { file: owner.manifestFile });

  if (specifier.startsWith('catalog:')) {
    const { catalog, catalogs } = workspace.pnpmSettings as { catalog?: Data; catalogs?: Record<string, Data> };
    const id = specifier.slice('catalog:'.length) || 'default';
    const range = ((id === 'default' && catalog) || catalogs?.[id])?.[name];
    if (typeof range !== 'string') throw reject('that catalog does not have it');
    return publishedRange(owner, name, range);
  }
  const { target, range, isLocal } = parseSpecifier(name, specifier);
  if (!isLocal) return specifier;
  if (!['', '*', '^', '~'].includes(range) && !range.startsWith('.'))
    return target === name ? range : `npm:${target}@${range}`;

  const other = range.startsWith('.')
    ? readManifest(read, resolve(directory, range))
    : (
        [...set.byDirectory.values()].find((one) => one.workspace === workspace && one.manifest.name === target) ??
        findInstalled(read, name, directory)
      )?.manifest;
  if (!other?.version) throw reject('the workspace has no such package with a version');
  const exact = (['^', '~'].includes(range) ? range : '') + other.version;
  return other.name === name ? exact : `npm:${other.name}@${exact}`;
}
