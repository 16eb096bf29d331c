import type { VNode } from 'preact';
import type { Edge, Library } from '../data.ts';
import { type GraphNode, libraryOf, licensesOf, nameOf, nodes, projects, targetOf } from './dependency-model.ts';
import { Expandable } from './parts.tsx';
import { Marked } from './search.tsx';

type Project = (typeof projects)[number];

const MOST_OPEN_ROWS = 1000;

const edges = nodes.flatMap((node) => node.needs.map((edge) => ({ node, edge })));
const dependents = Map.groupBy(edges, ({ edge }) => targetOf(edge));

/** What a search leaves of the trees: the ways to the libraries that it has found. */
export class TreeFilter {
  /** The nodes that lead to one of them. */
  readonly onTheWay = new Set<GraphNode>();
  /** Rows are counted as they are drawn, and those past a limit start closed. */
  rowsDrawn = 0;

  constructor(readonly found: ReadonlySet<Library> | undefined) {
    const queue = new Set(nodes.filter((node) => found?.has(libraryOf(node))));
    for (const target of queue) {
      for (const { node, edge } of dependents.get(target) ?? []) {
        if (!this.keeps(edge)) continue;
        this.onTheWay.add(node);
        queue.add(node);
      }
    }
  }

  readonly keeps = (edge: Edge): boolean =>
    !this.found ||
    this.found.has(libraryOf(targetOf(edge))) ||
    (!edge.isConstraint && this.onTheWay.has(targetOf(edge)));
}

export function Label({ library }: { library: Library }): VNode[] {
  return [<Marked text={`${nameOf(library)} `} />, <Marked class="code muted" text={library.version ?? ''} />];
}

export function projectTrees(filter: TreeFilter): VNode[] {
  return projects.flatMap(({ library, graphs: all }) => {
    const graphs = all.filter(({ needs }) => needs.some(filter.keeps));
    return graphs.length === 0 && filter.found ? [] : <ProjectTree library={library} graphs={graphs} filter={filter} />;
  });
}

function ProjectTree({ graphs, filter, ...project }: Project & { filter: TreeFilter }): VNode {
  const name = (
    <strong class="name">
      <Label library={libraryOf(project)} />
    </strong>
  );
  const emptyRow = <div class="row">{[name, <span class="cell">No dependencies</span>]}</div>;
  if (graphs.length === 0) return <div class="card">{emptyRow}</div>;
  return (
    <Expandable class="card" row={name} isOpen={filter.rowsDrawn < MOST_OPEN_ROWS}>
      {graphs.map((graph) => (
        <Graph {...graph} filter={filter} isAlone={graphs.length === 1} />
      ))}
    </Expandable>
  );
}

function Graph(props: Project['graphs'][number] & { filter: TreeFilter; isAlone: boolean }): VNode {
  const { name, needs, isRuntime, filter, isAlone } = props;
  const opened = new Set<GraphNode>();
  const row = [<span class="name muted">{name}</span>, <span class="cell">{needs.length} direct</span>];
  return (
    <Expandable row={row} isOpen={(!!filter.found || isRuntime || isAlone) && filter.rowsDrawn < MOST_OPEN_ROWS}>
      {needs.filter(filter.keeps).map((edge) => (
        <Branch edge={edge} filter={filter} opened={opened} />
      ))}
    </Expandable>
  );
}

/** A node on the way is open where it first turns up in its graph. */
function Branch({ edge, filter, opened }: { edge: Edge; filter: TreeFilter; opened: Set<GraphNode> }): VNode {
  const { requested, isOverruled, isConstraint } = edge;
  const node = targetOf(edge);
  const library = libraryOf(node);
  const row = [
    <span class={isConstraint ? 'name muted' : 'name'} title={library.description}>
      <Label library={library} />
      {requested && [' ', <span class={isOverruled ? 'badge warn' : 'badge'}>asked for {requested}</span>]}
      {isConstraint && [' ', <span class="badge">constraint</span>]}
      {library.projectPath && [' ', <span class="badge">project</span>]}
      {node.failure && [' ', <span class="badge bad">unresolved</span>]}
    </span>,
    !isConstraint && <Marked class="cell" text={licensesOf(library).join(', ')} />,
  ];
  filter.rowsDrawn++;
  if (isConstraint || node.needs.length === 0) return <div class="row">{row}</div>;
  const isOnTheWay = filter.onTheWay.has(node);
  const isOpen = isOnTheWay && !opened.has(node) && filter.rowsDrawn < MOST_OPEN_ROWS;
  opened.add(node);
  return (
    <Expandable row={row} isOpen={isOpen}>
      {(isOnTheWay ? node.needs.filter(filter.keeps) : node.needs).map((next) => (
        <Branch edge={next} filter={filter} opened={opened} />
      ))}
    </Expandable>
  );
}
