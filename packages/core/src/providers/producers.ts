import type { Task } from '../tasks/task.ts';

export const PRODUCERS = Symbol('producers');

/** Anything that knows which tasks must run before it can be used. This is what implies task dependencies. */
export interface Produced {
  [PRODUCERS](): Task[];
}

export function isProduced(value: unknown): value is Produced {
  return typeof value === 'object' && value !== null && PRODUCERS in value;
}

/** Looks into arrays and plain objects, but reads no provider. */
export function producersOf(value: unknown, seen = new Set<unknown>()): Task[] {
  if (isProduced(value)) return value[PRODUCERS]();
  const isData = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  if (!isData || seen.has(value)) return [];
  seen.add(value);
  return Object.values(value as object).flatMap((member) => producersOf(member, seen));
}
