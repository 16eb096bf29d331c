import { compareVersions, moduleKey } from '@treadle/maven';
import type { Entry, Side } from './side.ts';
import type { TreadleSide } from './treadle-side.ts';

export interface Difference {
  readonly summary: string;
  /** `undefined` if the evidence for no rule was found. */
  readonly rule: string | undefined;
}

/** Finds, for each module whose files differ, the rule of Gradle's that accounts for it. */
export async function explainDifferences(treadle: TreadleSide, maven: Side): Promise<Difference[]> {
  const filesOf = (entry: Entry | undefined): string => entry?.files.toSorted().join(' ') || 'nothing';
  const versionDiffers = (key: string): boolean =>
    treadle.modules.get(key)?.version !== maven.modules.get(key)?.version;

  /** Maven follows one path to a module, and applies that path's exclusions to all below it. */
  async function excluderOf(key: string, parent: string): Promise<string | undefined> {
    const [group, name] = key.split(':');
    for (
      let child = parent, above = maven.modules.get(child)?.parents[0];
      above;
      child = above, above = maven.modules.get(child)?.parents[0]
    ) {
      const declared = await treadle.dependenciesOf(above, (maven.modules.get(above) as Entry).version);
      const exclusions = declared
        .filter((dependency) => moduleKey(dependency) === child)
        .flatMap(({ exclusions = [] }) => exclusions);
      if (exclusions.some((rule) => [group, '*'].includes(rule.group) && [name, '*'].includes(rule.name))) return above;
    }
    return undefined;
  }

  async function ruleFor(key: string, ours: Entry | undefined, theirs: Entry | undefined): Promise<string | undefined> {
    if (ours && theirs && compareVersions(ours.version, theirs.version) > 0)
      return 'the highest version wins, not the nearest';
    if (ours && ours.version === theirs?.version && (await treadle.hasGradleMetadata(key, ours.version))) {
      return 'its Gradle metadata names the files';
    }
    // What Maven has more of, or higher, came through its own parent.
    const parents = (theirs && (!ours || versionDiffers(key)) ? theirs : ours)?.parents ?? [];
    const upstream = parents.find(versionDiffers);
    if (upstream) return `it follows from the difference in ${upstream}`;
    for (const parent of parents) {
      const version = treadle.modules.get(parent)?.version;
      const excluder = ours && (await excluderOf(key, parent));
      if (excluder) return `${excluder} excludes it on one path only, and an exclusion must hold on all`;
      if (version && (await treadle.hasGradleMetadata(parent, version)))
        return `the Gradle metadata of ${parent} is used, not its POM`;
    }
    return undefined;
  }

  const differences: Difference[] = [];
  for (const key of [...new Set([...treadle.modules.keys(), ...maven.modules.keys()])].sort()) {
    const [ours, theirs] = [treadle.modules.get(key), maven.modules.get(key)];
    if (filesOf(ours) === filesOf(theirs)) continue;
    differences.push({
      summary: `${filesOf(ours)} for Maven's ${filesOf(theirs)}`,
      rule: await ruleFor(key, ours, theirs),
    });
  }
  return differences;
}
