import { createHash } from 'node:crypto';
import parseSpdx from 'spdx-expression-parse';
import type { DependencyTable, Edge, Library, License } from '../pages/data.ts';

type Whole = Pick<Library, 'group' | 'name' | 'version'>;

const WHOLE_ID = 'build';
const HEX_DIGITS: Readonly<Record<string, number>> = { 'SHA-1': 40, 'SHA-256': 64, 'SHA-384': 96, 'SHA-512': 128 };
/** The schema's limit. */
const LONGEST_VERSION = 1024;

/** The subject is the one project or, if there are several, `whole`, which depends on them all. */
export function cycloneDx(whole: Whole, table: DependencyTable): object {
  const { needs, atRuntime } = relationsOf(table);
  const projects = table.projects.map(({ library }) => table.libraries[library] as Library);
  const only = projects.length === 1 ? projects[0] : undefined;
  const subject = only ?? { ...whole, id: WHOLE_ID, fullName: whole.name };
  if (!only) needs.set(subject, new Set(projects));

  const byId = (a: Library, b: Library): number => (a.id < b.id ? -1 : 1);
  const libraries = [...needs.keys()].filter((library) => library !== subject).sort(byId);
  const content = {
    metadata: {
      lifecycles: [{ phase: 'build' }],
      tools: { components: [{ type: 'application', name: 'Treadle' }] },
      component: { ...componentOf(subject), type: 'application' },
    },
    components: libraries.map((library) => ({
      ...componentOf(library),
      scope: atRuntime.has(library) ? 'required' : 'excluded',
    })),
    dependencies: [subject, ...libraries].map((library) => ({
      ref: library.id,
      dependsOn: [...(needs.get(library) ?? [])].sort(byId).map(({ id }) => id),
    })),
  };
  return { bomFormat: 'CycloneDX', specVersion: '1.6', serialNumber: serialNumberOf(content), version: 1, ...content };
}

/** What each library needs in any graph, and which are in one for running. A constraint is no need. */
function relationsOf({ libraries, nodes, projects }: DependencyTable): {
  needs: Map<Library, Set<Library>>;
  atRuntime: Set<Library>;
} {
  const needs = new Map(libraries.map((library) => [library, new Set<Library>()]));
  const targetsOf = (edges: readonly Edge[]): DependencyTable['nodes'] =>
    edges.flatMap(({ to, isConstraint }) => (isConstraint ? [] : (nodes[to] ?? [])));
  const libraryOf = ({ library }: { readonly library: number }): Library => libraries[library] as Library;
  const link = (from: Library, edges: readonly Edge[]): void => {
    for (const to of targetsOf(edges).map(libraryOf)) if (to !== from) needs.get(from)?.add(to);
  };
  for (const node of nodes) link(libraryOf(node), node.needs);
  for (const project of projects) for (const graph of project.graphs) link(libraryOf(project), graph.needs);

  const runtimeGraphs = projects.flatMap(({ graphs }) => graphs).filter(({ isRuntime }) => isRuntime);
  const reached = new Set(runtimeGraphs.flatMap((graph) => targetsOf(graph.needs)));
  for (const node of reached) for (const next of targetsOf(node.needs)) reached.add(next);
  return { needs, atRuntime: new Set([...projects, ...reached].map(libraryOf)) };
}

function componentOf({ id, group, name, version, description, purl, licenses, checksums = [] }: Library): object {
  const valid = checksums.filter(({ algorithm, value }) => value.length === HEX_DIGITS[algorithm]);
  const files = [...new Set(valid.map(({ file }) => file))];
  const hashesOf = (name: string | undefined): object[] =>
    valid.filter(({ file }) => file === name).map(({ algorithm, value }) => ({ alg: algorithm, content: value }));
  return {
    type: 'library',
    'bom-ref': id,
    group,
    name,
    version: version?.slice(0, LONGEST_VERSION),
    description,
    purl,
    licenses: licenses && licensesOf(licenses),
    // A module may have several jars, such as one for each platform, and none of them stands for it.
    ...(files.length === 1 && { hashes: hashesOf(files[0]) }),
    ...(files.length > 1 && { components: files.map((name) => ({ type: 'file', name, hashes: hashesOf(name) })) }),
  };
}

/** The schema takes one expression or a list of licences, and an `id` only from a list that ends at its own date. */
function licensesOf(licenses: readonly License[]): object[] {
  const [first] = licenses;
  if (licenses.length === 1 && first && !first.isId && isExpression(first.name)) return [{ expression: first.name }];
  return licenses.map(({ name, isId, url }) => ({
    license: {
      [isId ? 'id' : 'name']: name,
      url: url?.replace(/[^\w\-.~:/?#@!$&'()*+,;=%]|%(?![\da-f]{2})/gi, escapeByte),
    },
  }));
}

/** Browsers leave characters in a URL that the schema does not allow. */
function escapeByte(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

function isExpression(text: string): boolean {
  try {
    return !!parseSpdx(text);
  } catch {
    return false;
  }
}

/** A UUID of version 5's form that follows from the content, where a random one would differ in every build. */
function serialNumberOf(content: object): string {
  const hex = createHash('sha256').update(JSON.stringify(content)).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, 'urn:uuid:$1-$2-5$3-8$4-$5');
}
