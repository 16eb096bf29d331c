import type { Project } from '@treadle/core';
import { type DependencyEdge, type DependencyNode, type InventoryEntry, inventory } from '@treadle/plugin-base';
import { entriesOf } from '../inventory/covered-entries.ts';
import type { DependencyTable, Edge, Library } from '../pages/data.ts';
import { redactor, withoutCredentials } from '../text/redact.ts';
import { normalizeLicense } from './licenses.ts';

type Identity = Omit<DependencyNode, 'needs'>;

/** The graphs of a project and those below it as plain data, which is all that the reports are made from. */
export async function tabulate(
  project: Project,
  { withChecksums, runtimeOnly }: { readonly withChecksums: boolean; readonly runtimeOnly: boolean },
): Promise<DependencyTable> {
  const entries = entriesOf(project)
    .filter(({ dependencies }) => dependencies)
    .sort((a, b) => Number(a.projectPath > b.projectPath) - Number(a.projectPath < b.projectPath));
  const resolved = await Promise.allSettled(entries.map(({ dependencies }) => dependencies?.graphs({ withChecksums })));
  const table = new Table(project, withChecksums);
  const projects = entries.map((entry, index) => {
    // In order, so that which failure is reported does not depend on timing.
    const result = resolved[index] as (typeof resolved)[number];
    if (result.status === 'rejected') throw result.reason;
    const graphs = (result.value ?? []).filter(
      ({ needs, isRuntime }) => needs.length > 0 && (isRuntime || !runtimeOnly),
    );
    return {
      library: table.addLibrary({ name: entry.projectPath, projectPath: entry.projectPath }, entry),
      graphs: graphs.map(({ name, isRuntime, needs }) => ({ name, isRuntime, needs: table.addGraph(needs, entry) })),
    };
  });
  return { libraries: table.libraries, nodes: table.nodes, projects };
}

class Table {
  readonly libraries: Library[] = [];
  readonly nodes: DependencyTable['nodes'][number][] = [];
  readonly #libraryIndex = new Map<string, number>();
  readonly #nodeIndex = new Map<DependencyNode, number>();

  constructor(
    private readonly project: Project,
    private readonly withChecksums: boolean,
  ) {}

  addGraph(roots: readonly DependencyEdge[], entry: InventoryEntry): Edge[] {
    const queue: DependencyNode[] = [];
    const edgeOf = ({ to, requested, isOverruled, isConstraint }: DependencyEdge): Edge => {
      if (!this.#nodeIndex.has(to)) {
        this.#nodeIndex.set(to, this.#nodeIndex.size);
        queue.push(to);
      }
      return {
        to: this.#nodeIndex.get(to) as number,
        ...(requested && { requested: withoutCredentials(requested) }),
        ...(isOverruled && { isOverruled }),
        ...(isConstraint && { isConstraint }),
      };
    };
    const edges = roots.map(edgeOf);
    for (const node of queue) {
      const { context } = this.project;
      const failure = node.failure && redactor(context.rootDirectory, context.environment)(node.failure);
      this.nodes.push({
        library: this.addLibrary(node, entry),
        needs: node.needs.map(edgeOf),
        ...(failure && { failure }),
      });
    }
    return edges;
  }

  /** One graph may know more of a library than another, such as its checksums. */
  addLibrary(node: Identity, { language }: InventoryEntry): number {
    const { projectPath } = node;
    const owner = projectPath
      ? this.project
          .service(inventory)
          .entries.find(
            (other) => other.projectPath === projectPath && other.language === language && other.dependencies,
          )
      : undefined;
    const library = this.#describe({ ...node, ...owner?.dependencies?.coordinates() }, language);
    const index = this.#libraryIndex.get(library.id) ?? this.libraries.length;
    this.#libraryIndex.set(library.id, index);
    this.libraries[index] = { ...library, ...this.libraries[index] };
    return index;
  }

  #describe(node: Identity, language: string): Library {
    const clean = (text: unknown): string | undefined =>
      typeof text === 'string' && text.trim() ? withoutCredentials(text.trim().replace(/\s+/g, ' ')) : undefined;
    const [group, name = '', version, description] = [node.group, node.name, node.version, node.description].map(clean);
    const { ecosystem, projectPath } = node;
    const fullName = group ? `${group}${ecosystem === 'maven' ? ':' : '/'}${name}` : name;
    const licenses = (node.licenses ?? []).flatMap(({ name, url }) => normalizeLicense(clean(name), clean(url)) ?? []);
    const purl = ecosystem && packageUrl(ecosystem, group, name, version);
    const known = {
      id: projectPath
        ? `project ${projectPath} (${language})`
        : (purl ?? [fullName, version].filter(Boolean).join('@')),
      fullName,
      group,
      name,
      version,
      purl,
      projectPath,
      description,
      licenses: licenses.length > 0 ? [...new Map(licenses.map((one) => [one.name, one])).values()] : undefined,
      checksums: this.withChecksums && node.checksums?.length ? node.checksums : undefined,
    };
    return Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)) as unknown as Library;
  }
}

function packageUrl(type: string, group: string | undefined, name: string, version: string | undefined): string {
  // The round trip replaces half of a surrogate pair, which cannot be encoded.
  const encode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
  return `pkg:${type}/${group ? `${encode(group)}/` : ''}${encode(name)}${version ? `@${encode(version)}` : ''}`;
}
