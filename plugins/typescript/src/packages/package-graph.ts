import { resolve } from 'node:path';
import { DEPENDENCY_FIELDS, type DependencyField } from '../npm/manifest.ts';
import { libraries } from '../support/libraries.ts';
import type { LocalPackage } from './local-package.ts';
import type { PackageSet } from './package-set.ts';
import { referencesOut } from './tsconfig-references.ts';

interface Edge {
  readonly from: LocalPackage;
  readonly to: LocalPackage;
  readonly field: DependencyField | 'references';
}

type Edges = Map<LocalPackage, Edge[]>;

/** Packages may name each other in these fields, so such an edge orders builds only where it closes no circle. */
const MAY_BE_CIRCULAR: readonly Edge['field'][] = ['peerDependencies', 'devDependencies'];

/**
 * Which packages of the build need which. It reads only the packages that a question leads to, since `--affected` takes
 * a project to rest on every tsconfig that is read for it.
 */
export class PackageGraph {
  readonly #all: Edges = new Map();
  readonly #ordering: Edges = new Map();
  readonly #byName = new Map<string | undefined, LocalPackage[]>();

  constructor(private readonly set: PackageSet) {
    const byName = this.#byName;
    for (const one of set.byDirectory.values())
      byName.set(one.manifest.name, [...(byName.get(one.manifest.name) ?? []), one]);
  }

  /** Those that are built before it. */
  builtBefore(start: LocalPackage): LocalPackage[] {
    this.#explore(start);
    return reached(this.#ordering, start, isVisibleFrom(start));
  }

  /** All that it may load when it runs, which in a circle are more. */
  usedBy(start: LocalPackage): LocalPackage[] {
    this.#explore(start);
    return reached(this.#all, start, isVisibleFrom(start));
  }

  /** A circle is always found whole, and is broken in the order of the projects, whichever of them asks first. */
  #explore(start: LocalPackage): void {
    if (this.#all.has(start)) return;
    const found: Edges = new Map([[start, edgesOf(start, this.set, this.#byName)]]);
    for (const edges of found.values()) {
      for (const { to } of edges)
        if (!found.has(to) && !this.#all.has(to)) found.set(to, edgesOf(to, this.set, this.#byName));
    }
    for (const [from, edges] of found) {
      this.#all.set(from, edges);
      this.#ordering.set(
        from,
        edges.filter(({ field }) => !MAY_BE_CIRCULAR.includes(field)),
      );
    }
    const all = [...this.set.byDirectory.values()].flatMap((from) => found.get(from) ?? []);
    for (const edge of MAY_BE_CIRCULAR.flatMap((field) => all.filter((one) => one.field === field))) {
      if (!reached(this.#ordering, edge.to, () => true).includes(edge.from)) this.#ordering.get(edge.from)?.push(edge);
    }
  }
}

function isVisibleFrom(start: LocalPackage): (edge: Edge) => boolean {
  return ({ from, field }) => from === start || field !== 'devDependencies';
}

function reached(edges: Edges, start: LocalPackage, follows: (edge: Edge) => boolean): LocalPackage[] {
  const found = new Set([start]);
  for (const from of found) for (const edge of edges.get(from) ?? []) if (follows(edge)) found.add(edge.to);
  return [...found].slice(1);
}

function edgesOf(from: LocalPackage, set: PackageSet, byName: ReadonlyMap<unknown, LocalPackage[]>): Edge[] {
  function find(name: string, specifier: string): LocalPackage | undefined {
    const path = /^(?:file:|link:|workspace:(?=\.)|(?=\.\.?\/))(.*)/.exec(specifier)?.[1];
    if (path !== undefined) return set.byDirectory.get(resolve(from.directory, path));
    const { target, range, isLocal } = parseSpecifier(name, specifier);
    const sibling = byName.get(target)?.find(({ workspace }) => workspace === from.workspace);
    if (!sibling || isLocal || range === '*' || range === sibling.manifest.version) return sibling;
    return libraries.satisfies()(sibling.manifest.version ?? '', range) ? sibling : undefined;
  }

  const edges: Edge[] = [];
  const add = (to: LocalPackage | undefined, field: Edge['field']): void => {
    if (to && to !== from) edges.push({ from, to, field });
  };
  for (const field of DEPENDENCY_FIELDS) {
    for (const [name, specifier] of Object.entries(from.manifest[field] ?? {})) add(find(name, specifier), field);
  }
  for (const file of referencesOut(from)) add(set.ownerOf(file), 'references');
  return edges;
}

/** Takes apart pnpm's `workspace:range` and `workspace:name@range`. Anything else is the range itself. */
export function parseSpecifier(name: string, specifier: string): { target: string; range: string; isLocal: boolean } {
  const [isLocal, target = name, range = specifier] = /^workspace:(?:(@?[^@]+)@)?(.*)/.exec(specifier) ?? [];
  return { target, range, isLocal: isLocal !== undefined };
}
