/** Words that sort by meaning. Any other word has the rank 0. */
const RANKS = new Map(Object.entries({ dev: -1, rc: 1, snapshot: 2, final: 3, ga: 4, release: 5, sp: 6 }));

function partsOf(version: string): string[] {
  return version.match(/\d+|[^\d._+-]+/g) ?? [];
}

function isNumber(part: string | undefined): boolean {
  return /^\d/.test(part ?? '');
}

/** Gradle's order of versions. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const order = compareParts(left[index], right[index]);
    if (order !== 0) return order;
  }
  return 0;
}

function compareParts(a: string | undefined, b: string | undefined): number {
  // A further number raises a version, and a further word lowers it.
  if (a === undefined) return isNumber(b) ? -1 : 1;
  if (b === undefined) return isNumber(a) ? 1 : -1;
  if (isNumber(a) && isNumber(b)) return Math.sign(Number(BigInt(a) - BigInt(b)));
  if (isNumber(a) !== isNumber(b)) return isNumber(a) ? 1 : -1;
  const [rankA, rankB] = [RANKS.get(a.toLowerCase()), RANKS.get(b.toLowerCase())];
  if (rankA !== undefined || rankB !== undefined) return Math.sign((rankA ?? 0) - (rankB ?? 0));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The winner of a conflict: the highest base version, which ends at the first separator that is not a dot. */
export function highestOf(versions: readonly string[]): string | undefined {
  const baseOf = (version: string): string =>
    /^(?:\d+|[^\d._+-]+)(?:\.(?:\d+|[^\d._+-]+))*/.exec(version)?.[0] ?? version;
  // The last comparison only keeps the choice between spellings such as 1.0 and 1-0 independent of their order.
  return versions
    .toSorted((a, b) => compareVersions(baseOf(a), baseOf(b)) || compareVersions(a, b) || (a < b ? -1 : 1))
    .at(-1);
}

export function startsWithVersion(version: string, prefix: string): boolean {
  const parts = partsOf(version);
  return partsOf(prefix).every((part, index) => compareParts(part, parts[index]) === 0);
}
