/**
 * Cycles in the graph that `links` (`{ from, to, cause }`) make, the shortest first. Each is a list of steps
 * `{ from, to, imports }`, which starts with the step of fewest imports. Without those steps no cycle is left.
 */
export function cyclesIn(links) {
  const graph = new Map();
  for (const { from, to, cause } of links.filter((link) => link.from !== link.to)) {
    if (!graph.has(from)) graph.set(from, new Map());
    const steps = graph.get(from);
    if (!steps.has(to)) steps.set(to, { from, to, imports: [] });
    steps.get(to).imports.push(cause);
  }

  const cycles = [];
  for (let cycle = shortestCycle(graph); cycle; cycle = shortestCycle(graph)) {
    const weights = cycle.map((step) => step.imports.length);
    const lightest = weights.indexOf(Math.min(...weights));
    cycles.push([...cycle.slice(lightest), ...cycle.slice(0, lightest)]);
    graph.get(cycle[lightest].from).delete(cycle[lightest].to);
  }
  return cycles;
}

function shortestCycle(graph) {
  return [...graph.keys()]
    .map((start) => shortestWayBack(graph, start))
    .filter(Boolean)
    .sort((a, b) => a.length - b.length)[0];
}

function shortestWayBack(graph, start) {
  // A Map's iterator also visits what is added meanwhile, so this searches breadth first.
  const ways = new Map([[start, []]]);
  for (const [node, way] of ways) {
    for (const step of graph.get(node)?.values() ?? []) {
      if (step.to === start) return [...way, step];
      if (!ways.has(step.to)) ways.set(step.to, [...way, step]);
    }
  }
}
