const KEY = Symbol.for('treadle.core.copies');
const shared = globalThis as { [KEY]?: string[] };

shared[KEY] ??= [];
shared[KEY].push(import.meta.url);

/** Where each copy of core in this process was loaded from. Tasks and providers of one mean nothing to another. */
export function loadedCopies(): readonly string[] {
  return shared[KEY] ?? [];
}
