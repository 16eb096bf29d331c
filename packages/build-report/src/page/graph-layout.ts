import { Graph, layout } from '@dagrejs/dagre';
import type { Task } from './model.ts';

const NODE_HEIGHT = 38;
const LONGEST_LABEL = 28;
/** Of the font that page.css gives a node. */
const CHARACTER_WIDTH = 7.3;

/** A graph, laid out from left to right. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly { task: Task; project: string; name: string; box: Record<string, string> }[];
  readonly edges: readonly { from: Task; to: Task; path: string }[];
}

type Point = { x: number; y: number };

/** Places the tasks and the edges between them. */
export function layOut(tasks: readonly Task[], edges: readonly (readonly [Task, Task])[]): Drawing {
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 8, ranksep: 34, marginx: 8, marginy: 8 });
  const idOf = ({ index }: Task): string => `task ${index}`;
  const labelled = tasks.map((task) => {
    const cut = task.path.lastIndexOf(':');
    const [project, name] = [task.path.slice(0, Math.max(cut, 0)), task.path.slice(cut + 1)];
    const length = Math.min(LONGEST_LABEL, Math.max(project.length, name.length));
    graph.setNode(idOf(task), { width: Math.ceil(length * CHARACTER_WIDTH) + 20, height: NODE_HEIGHT });
    return { task, project, name };
  });
  for (const [from, to] of edges) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);

  const sideOf = (task: Task, side: 1 | -1): Point => {
    const { x, y, width } = graph.node(idOf(task));
    return { x: x + (side * width) / 2, y };
  };
  return {
    width: Math.max(0, graph.graph().width),
    height: Math.max(0, graph.graph().height),
    nodes: labelled.map((node) => {
      const { x, y, width, height } = graph.node(idOf(node.task));
      const box = {
        left: `${x - width / 2}px`,
        top: `${y - height / 2}px`,
        width: `${width}px`,
        height: `${height}px`,
      };
      return { ...node, box };
    }),
    edges: edges.map(([from, to]) => {
      const bends: Point[] = graph.edge(idOf(from), idOf(to)).points.slice(1, -1);
      return { from, to, path: curveThrough([sideOf(from, 1), ...bends, sideOf(to, -1)]) };
    }),
  };
}

/** Starts and ends at the outer points, and rounds the corners between. */
function curveThrough(points: readonly Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${x} ${y}`;
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return steps.join('');
}
