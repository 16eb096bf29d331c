import type { ReportedTask } from './report-data.ts';

/**
 * The chain of tasks, each waiting for the one before, whose times add up to the most. No number of workers would get
 * through the build sooner. `tasks` are in the plan's order.
 */
export function criticalPathOf(tasks: readonly ReportedTask[]): number[] {
  const chains: { readonly index: number; readonly totalMs: number; readonly before?: number }[] = [];
  const longestOf = (indices: Iterable<number>): (typeof chains)[number] | undefined => {
    let longest: (typeof chains)[number] | undefined;
    for (const index of indices) {
      const chain = chains[index];
      if (chain && chain.totalMs >= (longest?.totalMs ?? 0)) longest = chain;
    }
    return longest;
  };
  for (const [index, { spans, durationMs, dependsOn, runsAfter }] of tasks.entries()) {
    if (spans.length === 0) continue;
    const before = longestOf([...dependsOn, ...runsAfter]);
    chains[index] = { index, totalMs: (before?.totalMs ?? 0) + durationMs, before: before?.index };
  }
  const path: number[] = [];
  for (let index = longestOf(tasks.keys())?.index; index !== undefined; index = chains[index]?.before) path.push(index);
  return path.reverse();
}
