import { moduleKey } from '@treadle/maven/host';
import { type Entry, isInCatalog, type Plan } from './plan.ts';

interface Library {
  readonly group: string;
  readonly name: string;
  /** Left out if a platform supplies it. */
  readonly version?: string;
  property?: string;
  alias?: string;
}

/** Names the libraries of all projects, and writes `libs.versions.toml`. */
export class CatalogWriter {
  readonly #libraries = new Map<string, Library>();

  constructor(plans: readonly Plan[]) {
    for (const { module, entries } of plans) {
      for (const entry of entries.filter(isInCatalog)) {
        const { group, name } = entry.dependency;
        const version = versionOf(entry);
        const library = this.#libraries.get(idOf(entry)) ?? { group, name, version };
        const properties = Object.hasOwn(module.pom.versionProperties, name) ? module.pom.versionProperties[name] : [];
        library.property ??= properties?.find((one) => !one.startsWith('project.') && module.value(one) === version);
        this.#libraries.set(idOf(entry), library);
      }
    }
    const taken = new Set<string>();
    for (const library of this.#libraries.values()) {
      const { group, name, version = 'managed' } = library;
      const others = [...this.#libraries.values()].filter((other) => other.name === name);
      const inGroup = `${group.split('.').at(-1)}-${name}`;
      const stem = others.some((other) => other.group !== group) ? inGroup : name;
      library.alias = freeAlias([stem, `${stem}-v${version}`], taken);
    }
  }

  /** How a script reaches it. */
  accessorOf(entry: Entry): string {
    return `java.libs.${this.#libraries.get(idOf(entry))?.alias?.replaceAll('-', '.')}`;
  }

  files(): Record<string, string> {
    const libraries = [...this.#libraries.values()];
    if (libraries.length === 0) return {};
    const versions = new Map<string, { alias: string; version: string }>();
    const taken = new Set<string>();
    const lines = libraries.map((library) => {
      const { alias, group, version } = library;
      const module = `module = ${text(moduleKey(library))}`;
      if (version === undefined) return `${alias} = { ${module} }`;
      // An annotation processor, for one, goes with its library.
      const sibling = libraries.find((other) => other.property && other.group === group && other.version === version);
      const property = library.property ?? sibling?.property;
      if (!property) return `${alias} = ${text(`${moduleKey(library)}:${version}`)}`;
      const stem = property.replace(/^(ver|version|dep)[.-]|[.-]?version$/gi, '') || property;
      const shared = versions.get(`${property} ${version}`) ?? { alias: freeAlias([stem], taken), version };
      versions.set(`${property} ${version}`, shared);
      return `${alias} = { ${module}, version.ref = "${shared.alias}" }`;
    });
    const table = (name: string, rows: string[]): string[] =>
      rows.length > 0 ? [`[${name}]\n${rows.sort().join('\n')}\n`] : [];
    const versionRows = [...versions.values()].map(({ alias, version }) => `${alias} = ${text(version)}`);
    return { 'libs.versions.toml': [...table('versions', versionRows), ...table('libraries', lines)].join('\n') };
  }
}

function versionOf({ dependency, bom }: Entry): string | undefined {
  return bom ? undefined : dependency.version;
}

function idOf(entry: Entry): string {
  return `${moduleKey(entry.dependency)}:${versionOf(entry)}`;
}

/** TOML's strings are JSON's, but for one more sign that must be escaped. */
function text(value: string): string {
  return JSON.stringify(value).replaceAll('\x7f', '\\u007f');
}

function freeAlias(candidates: readonly string[], taken: Set<string>): string {
  const aliases = candidates.map(aliasOf);
  let alias = aliases.find((one) => !taken.has(one));
  for (let count = 2; alias === undefined || taken.has(alias); count++) alias = `${aliases[0]}${count}`;
  taken.add(alias);
  return alias;
}

/** Each word must do as a name after a dot, and the first must be none that the catalog reserves. */
function aliasOf(name: string): string {
  const words = name
    .replace(/[^A-Za-z0-9]+(?=\d)/g, '')
    .split(/[^A-Za-z0-9]+/)
    .filter(Boolean)
    .map((word) => (/[a-z]/.test(word.slice(0, 2)) ? word.charAt(0).toLowerCase() + word.slice(1) : word.toLowerCase()))
    .map((word) => (['then', 'toJSON'].includes(word) ? `${word}Lib` : word));
  const alias = words.join('-');
  return /^(\d|.?$|(bundles|versions|plugins)(-|$))/.test(alias)
    ? `lib${/^[a-z]/.test(alias) ? '-' : ''}${alias}`
    : alias;
}
