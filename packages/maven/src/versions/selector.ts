import { compareVersions, highestOf, startsWithVersion } from './order.ts';

const RANGE = /([[\](])\s*([^,[\]()\s]*)\s*,\s*([^,[\]()\s]*)\s*([[\])])/g;

interface Selector {
  readonly isRange: boolean;
  accepts(version: string): boolean;
}

/** The version, if the text names exactly one. */
function fixedVersion(text: string): string | undefined {
  const exact = /^\[\s*([^,\]]+?)\s*\]$/.exec(text)?.[1];
  return exact ?? (/^[[\](]|\+$|^latest\.|^(LATEST|RELEASE)$/.test(text) ? undefined : text);
}

export function isFixed(text: string): boolean {
  return fixedVersion(text) !== undefined;
}

function parseSelector(text: string): Selector {
  if (text.endsWith('+')) return { isRange: false, accepts: (version) => version.startsWith(text.slice(0, -1)) };
  if (/^(latest|release)/i.test(text)) {
    return { isRange: false, accepts: (version) => !/release$/i.test(text) || !version.endsWith('-SNAPSHOT') };
  }
  const ranges = [...text.matchAll(RANGE)];
  const isIn = (version: string, [, opening, lower, upper, closing]: RegExpMatchArray): boolean => {
    if (lower && compareVersions(version, lower) < (opening === '[' ? 0 : 1)) return false;
    if (!upper) return true;
    const order = compareVersions(version, upper);
    // An excluded bound also excludes its own pre-releases.
    return closing === ']' ? order <= 0 : order < 0 && !startsWithVersion(version, upper);
  };
  return { isRange: true, accepts: (version) => ranges.some((range) => isIn(version, range)) };
}

/**
 * Chooses one version for all that was asked of a module. The highest wins, but a range is content with a fixed
 * version that it holds, and ranges take the highest version that they share.
 */
export async function chooseVersion(
  requested: readonly string[],
  listVersions: () => Promise<readonly string[]>,
): Promise<string | undefined> {
  const strict = requested.filter((text) => text.includes('!!')).map((text) => text.split('!!') as [string, string]);
  if (strict.length > 0) return chooseStrictly(strict, requested, listVersions);
  const fixed = highestOf(requested.flatMap((text) => fixedVersion(text) ?? []));
  const open = requested
    .filter((text) => fixedVersion(text) === undefined)
    .map(parseSelector)
    .filter((selector) => !(fixed && selector.isRange && selector.accepts(fixed)));
  if (open.length === 0) return fixed;

  const published = await listVersions();
  const highestFor = (selectors: readonly Selector[]): string | undefined =>
    highestOf(published.filter((version) => selectors.every((selector) => selector.accepts(version))));
  const shared = open.every(({ isRange }) => isRange) ? highestFor(open) : undefined;
  const picks = shared ? [shared] : open.map((selector) => highestFor([selector]));
  return picks.includes(undefined) ? undefined : highestOf([...(picks as string[]), ...(fixed ? [fixed] : [])]);
}

/** `1.0!!` and `[1,2)!!1.5` lower whatever else is asked. It has no answer if two strict versions disagree. */
async function chooseStrictly(
  strict: readonly [limit: string, preferred: string][],
  requested: readonly string[],
  listVersions: () => Promise<readonly string[]>,
): Promise<string | undefined> {
  const isAllowed = (version: string): boolean =>
    strict.every(([limit]) =>
      fixedVersion(limit) === undefined ? parseSelector(limit).accepts(version) : fixedVersion(limit) === version,
    );
  const best = (texts: readonly string[]): string | undefined =>
    highestOf(texts.flatMap((text) => fixedVersion(text) || []).filter(isAllowed));
  const limits = strict.map(([limit]) => limit);
  const asked =
    best([...limits, ...requested.filter((text) => !text.includes('!!'))]) ??
    best(strict.map(([, preferred]) => preferred));
  return asked ?? (limits.some(isFixed) ? undefined : best(await listVersions()));
}
