import { type Exclusion, moduleKey } from './dependency.ts';

/** Whether one of the exclusions matches the module. */
export function isExcluded(module: Exclusion, exclusions: readonly Exclusion[]): boolean {
  return exclusions.some(
    ({ group, name }) => (group === '*' || group === module.group) && (name === '*' || name === module.name),
  );
}

/** What both exclude. A module that is reached by two paths loses only what each of them leaves out. */
export function commonExclusions(left: readonly Exclusion[], right: readonly Exclusion[]): Exclusion[] {
  const meet = (a: string, b: string): string | undefined => (a === '*' ? b : b === '*' || a === b ? a : undefined);
  const shared = new Map<string, Exclusion>();
  for (const a of left) {
    for (const b of right) {
      const [group, name] = [meet(a.group, b.group), meet(a.name, b.name)];
      if (group && name) shared.set(moduleKey({ group, name }), { group, name });
    }
  }
  return [...shared.values()];
}
