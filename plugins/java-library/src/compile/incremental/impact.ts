import type { ClassSummary } from './class-summary.ts';

/** The names by which source code can refer to a class. A `$` may be part of a name, or stand for nesting. */
export function simpleNamesOf(className: string): string[] {
  const last = className.slice(className.lastIndexOf('/') + 1);
  return [last, ...[...last.matchAll(/\$(?=(.+))/g)].map(([, rest]) => rest as string)];
}

/** These classes, and all that lead to them through supertypes, signatures and annotations. */
export function classesLeadingTo(changed: Iterable<string>, classes: Iterable<ClassSummary>): Set<string> {
  const exposers = new Map<string, string[]>();
  for (const { name, exposes, abi } of classes) {
    for (const exposed of abi === undefined ? [] : exposes) {
      const known = exposers.get(exposed);
      if (known) known.push(name);
      else exposers.set(exposed, [name]);
    }
  }
  const affected = new Set(changed);
  for (const name of affected) {
    for (const alias of [name, ...simpleNamesOf(name).map((simple) => `.${simple}`)]) {
      for (const exposer of exposers.get(alias) ?? []) affected.add(exposer);
    }
  }
  return affected;
}

/** The classes whose ABI differs, and the private fields that came or went. */
export function compareClasses(
  before: ReadonlyMap<string, ClassSummary>,
  after: ReadonlyMap<string, ClassSummary>,
): { changed: string[]; hiders: string[] } {
  const names = [...new Set([...before.keys(), ...after.keys()])];
  return {
    changed: names.filter((name) => before.get(name)?.abi !== after.get(name)?.abi),
    hiders: names.flatMap((name) => {
      const [old, now] = [before.get(name), after.get(name)];
      if (old?.abi === undefined || now?.abi === undefined) return [];
      if (now.supertypes.every((supertype) => supertype === 'java/lang/Object')) return [];
      return [...old.privateFields, ...now.privateFields].filter(
        (field) => old.privateFields.includes(field) !== now.privateFields.includes(field),
      );
    }),
  };
}

export function packageOf(className: string): string {
  return className.slice(0, className.lastIndexOf('/') + 1);
}
