import type { DependenciesPage, Edge, Library } from '../data.ts';
import { groupBy } from './parts.tsx';
import { readData } from './show-page.tsx';

export type GraphNode = DependenciesPage['nodes'][number];

export const NO_LICENSE = 'Unknown licence';

export const { title, libraries, nodes, projects } = readData<DependenciesPage>();
export const libraryOf = ({ library }: { readonly library: number }): Library => libraries[library] as Library;
export const targetOf = ({ to }: Edge): GraphNode => nodes[to] as GraphNode;
export const nameOf = ({ projectPath, fullName }: Library): string =>
  projectPath && projectPath !== ':' ? projectPath : fullName;
export const licensesOf = ({ licenses, projectPath }: Library): string[] =>
  projectPath ? [] : (licenses?.map(({ name }) => name) ?? [NO_LICENSE]);
const byName = (a: Library, b: Library): number =>
  a.fullName.localeCompare(b.fullName, 'en') ||
  (a.version ?? '').localeCompare(b.version ?? '', 'en', { numeric: true });

export const external = libraries.filter(({ projectPath }) => !projectPath).sort(byName);
export const duplicates = groupBy(external, ({ fullName }) => fullName).filter(([, versions]) => versions.length > 1);
export const failures = groupBy(
  nodes.filter(({ failure }) => failure),
  libraryOf,
);
export const conflicts = groupBy([...findConflicts()], ({ library }) => library).sort(([a], [b]) => byName(a, b));

/** The edges that did not get what they asked for. */
function* findConflicts(): Generator<{ library: Library; request: string; place: string }> {
  for (const project of projects) {
    for (const graph of project.graphs) {
      const place = `${nameOf(libraryOf(project))} ${graph.name}`;
      const reached = new Set<GraphNode>([{ library: project.library, needs: graph.needs }]);
      for (const node of reached) {
        for (const edge of node.needs) {
          reached.add(targetOf(edge));
          if (!edge.isOverruled) continue;
          yield {
            library: libraryOf(targetOf(edge)),
            request: `${edge.requested} by ${nameOf(libraryOf(node))}`,
            place,
          };
        }
      }
    }
  }
}
