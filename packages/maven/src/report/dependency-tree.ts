import { type Component, describeNeed, drawBranches, type GraphView } from './graph-view.ts';

/** The graph as a tree. `(*)` marks a component whose dependencies stand further up, and `(c)` a constraint. */
export function dependencyTree({ root }: GraphView): string[] {
  const expanded = new Set<Component>();
  const draw = (component: Component): string[] =>
    drawBranches(
      component.needs.map((need) => {
        if (need.isConstraint) return [`${describeNeed(need)} (c)`];
        if (expanded.has(need.to)) return [`${describeNeed(need)}${need.to.needs.length > 0 ? ' (*)' : ''}`];
        expanded.add(need.to);
        return [describeNeed(need), ...draw(need.to)];
      }),
    );
  return root.needs.length > 0 ? draw(root) : ['No dependencies'];
}
