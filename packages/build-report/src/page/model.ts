import type { ReportData, ReportedTask } from '../report-data.ts';

/** A task, with its edges in both directions. */
export interface Task extends Omit<ReportedTask, 'dependsOn' | 'runsAfter'> {
  readonly index: number;
  /** What follows `#` in the address while it is selected. */
  readonly anchor: string;
  readonly isCritical: boolean;
  /** The index of the task that follows it on the critical path. */
  readonly nextCritical: number | undefined;
  readonly dependsOn: Task[];
  readonly runsAfter: Task[];
  /** All that wait for it. */
  readonly followers: Task[];
}

/** The report as the page uses it. */
export interface Model extends Omit<ReportData, 'tasks' | 'criticalPath'> {
  readonly tasks: readonly Task[];
  readonly criticalPath: readonly Task[];
  /** The tasks that were started, the slowest first. */
  readonly slowest: readonly Task[];
}

/** Links the tasks. */
export function modelOf(data: ReportData): Model {
  const critical = new Map(data.criticalPath.map((index, step) => [index, data.criticalPath[step + 1]]));
  const anchors = new Set<string>();
  const tasks: Task[] = [];
  const at = (index: number): Task => tasks[index] as Task;
  for (const [index, reported] of data.tasks.entries()) {
    const name = encodeURIComponent(reported.path).replaceAll('%3A', ':');
    // Two names may differ only in what is hidden.
    const anchor = anchors.has(name) ? `${name}/${index}` : name;
    anchors.add(anchor);
    const task: Task = {
      ...reported,
      index,
      anchor,
      isCritical: critical.has(index),
      nextCritical: critical.get(index),
      dependsOn: reported.dependsOn.map(at),
      runsAfter: reported.runsAfter.map(at),
      followers: [],
    };
    for (const earlier of awaitedBy(task)) earlier.followers.push(task);
    tasks.push(task);
  }
  const slowest = tasks.filter(({ spans }) => spans.length > 0).sort((a, b) => b.durationMs - a.durationMs);
  return { ...data, tasks, criticalPath: data.criticalPath.map(at), slowest };
}

/** All that had to be over before the task could start. */
export function awaitedBy({ dependsOn, runsAfter }: Task): Task[] {
  return [...dependsOn, ...runsAfter];
}

/** How much longer the task took when it ran than it took to restore. It is negative if restoring was slower. */
export function savedMsOf({ outcome, details, durationMs }: Task): number {
  return outcome === 'from-cache' && details?.cachedRunMs !== undefined ? details.cachedRunMs - durationMs : 0;
}

/** Adds up a figure of each item. */
export function sum<T>(items: readonly T[], figureOf: (item: T) => number): number {
  return items.reduce((total, item) => total + figureOf(item), 0);
}
