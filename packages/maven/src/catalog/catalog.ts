import { join } from 'node:path';
import { BuildError, didYouMean, type Project, type RegularFile } from '@treadle/core';
import type { ModuleDependency } from '../coordinates/dependency.ts';
import { catalogTypes } from './catalog-types.ts';
import { type Catalog, parseCatalog } from './parse-catalog.ts';

/**
 * The entries of `libs.versions.toml`. The `-`, `_` and `.` of an alias become dots: `libs.junit.jupiter` is a
 * dependency, `libs.bundles.x` is several, and `libs.versions.x` is a provider of a version. A build declares
 * them in `.treadle/libs.d.ts`.
 */
// biome-ignore lint/suspicious/noEmptyInterface: that file adds the members.
export interface VersionCatalog {}

// biome-ignore lint/suspicious/noExplicitAny: the members come from the user's file.
type AnyEntries = { readonly [alias: string]: any };

/** Any alias will do until the entries are declared. From then on, a misspelt one is a type error. */
export type CatalogEntries = keyof VersionCatalog extends never ? AnyEntries : VersionCatalog;

/** Marks what a catalog entry stands for. It is shared by name, since projects may use different copies of this package. */
const MODULES = Symbol.for('treadle.catalog-modules');
const FILE_NAME = 'libs.versions.toml';

/** A library or a bundle of the version catalog. */
export interface CatalogEntry {
  readonly [MODULES]: () => readonly ModuleDependency[];
}

/** `'group:name:version'` (with `:classifier` or `@extension`), or an entry of the version catalog. */
export type ModuleNotation = string | CatalogEntry;

/** The modules of a catalog entry, or `undefined` for anything else. */
export function modulesOf(value: unknown): readonly ModuleDependency[] | undefined {
  return (value as Partial<CatalogEntry> | undefined)?.[MODULES]?.();
}

/** The build's `libs.versions.toml`. The file is read when the first entry is asked for. */
export function catalogOf(project: Project): CatalogEntries {
  let catalog: Catalog | undefined;
  const load = (): Catalog => {
    catalog ??= readCatalog(project);
    return catalog;
  };

  function entryAt(path: string): AnyEntries {
    const below = (prefix: string): string[] => [...load().keys()].filter((name) => name.startsWith(prefix));
    const modules = (): readonly ModuleDependency[] => {
      const found = load().get(path)?.modules;
      if (found) return found;
      const example = below(path ? `${path}.` : '')[0];
      throw noEntry(
        `'${['libs', path].filter(Boolean).join('.')}' is not a library or a bundle.`,
        example && `Did you mean 'libs.${example}'?`,
      );
    };
    return new Proxy(
      {},
      {
        get(_target, name) {
          if (name === MODULES) return modules;
          // Promises and formatters probe any object for these.
          if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
          const next = path ? `${path}.${name}` : name;
          const request = load().get(next)?.version;
          const children = below(`${next}.`).map((child) => child.slice(next.length + 1).split('.')[0] as string);
          if (request) {
            const members = children.map((child) => [child, entryAt(next)[child]]);
            return Object.assign(
              project.providers.of(() => request.version ?? request.preferred ?? ''),
              Object.fromEntries(members),
            );
          }
          if (load().has(next) || children.length > 0) return entryAt(next);
          const known = [...load().keys()].map((other) => `libs.${other.split('.', next.split('.').length).join('.')}`);
          throw noEntry(`The version catalog has no 'libs.${next}'.`, didYouMean(`libs.${next}`, known));
        },
      },
    );
  }
  return entryAt('');
}

function readCatalog(project: Project): Catalog {
  const { rootDirectory } = project.context;
  for (const file of [join(rootDirectory, FILE_NAME), join(rootDirectory, 'gradle', FILE_NAME)]) {
    const text = project.providers.fileText(file).orUndefined();
    if (text === undefined) continue;
    return project.service<Catalog>({
      id: `treadle.catalog ${file}`,
      create: () => parseCatalog(text, file),
      close: (catalog) => writeTypes(project.file(join(rootDirectory, '.treadle', 'libs.d.ts')), catalogTypes(catalog)),
    });
  }
  throw noEntry(`The build has no ${FILE_NAME}.`, 'Create it in the root folder, or in gradle/ there.');
}

/** The types are a convenience, and a read-only checkout can do without. */
async function writeTypes(file: RegularFile, text: string): Promise<void> {
  if ((await file.readText().catch(() => '')) !== text) await file.writeText(text).catch(() => {});
}

function noEntry(message: string, hint = `Add it to ${FILE_NAME}.`): BuildError {
  return new BuildError({ code: 'unknown-catalog-entry', message, hint });
}
