export const PRODUCERS = Symbol('producers');

/** A task, as the values and files that it produces know it. */
export interface Producer {
  readonly name: string;
  readonly path: string;
  readonly enabled: boolean;
}

/** Anything that knows which tasks must run before it can be used. This is what implies task dependencies. */
export interface Produced {
  [PRODUCERS](): Producer[];
}

export function isProduced(value: unknown): value is Produced {
  return typeof value === 'object' && value !== null && PRODUCERS in value;
}

/** Looks into arrays and plain objects, but reads no provider. */
export function producersOf(value: unknown, seen = new Set<unknown>()): Producer[] {
  if (isProduced(value)) return value[PRODUCERS]();
  const isData = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  if (!isData || seen.has(value)) return [];
  seen.add(value);
  return Object.values(value as object).flatMap((member) => producersOf(member, seen));
}
