import { compareVersions, highestOf, startsWithVersion } from './order.ts';
import type { VersionRequest } from './request.ts';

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

/** Whether the text is one version, and no selector such as `[1,2)` or `1.+`. */
export function isFixedVersion(text: string): boolean {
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

export function matches(text: string, version: string): boolean {
  return isFixedVersion(text) ? fixedVersion(text) === version : parseSelector(text).accepts(version);
}

/** Whether a request can rule a version out. A plain one cannot: it may be raised. */
export function limitsVersion({ isStrict, rejected = [] }: VersionRequest): boolean {
  return !!isStrict || rejected.length > 0;
}

export function isAllowed(version: string, requests: readonly VersionRequest[]): boolean {
  return requests.every(
    ({ version: limit, isStrict, rejected = [] }) =>
      !(isStrict && limit && !matches(limit, version)) && !rejected.some((text) => matches(text, version)),
  );
}

/**
 * Chooses one version for all that was asked of a module. The highest wins, but a range is content with a fixed
 * version that it holds, and ranges take the highest version that they share, a preferred one first. Where there is
 * no way round it, the result is one that `isAllowed` refuses.
 */
export async function chooseVersion(
  requests: readonly VersionRequest[],
  listVersions: () => Promise<readonly string[]>,
): Promise<string | undefined> {
  const allowed = (versions: readonly string[]): string[] => versions.filter((version) => isAllowed(version, requests));
  const best = (versions: readonly string[]): string | undefined => highestOf(allowed(versions)) ?? highestOf(versions);

  const required = requests.flatMap(({ version }) => version ?? []);
  const fixed = highestOf(required.flatMap((text) => fixedVersion(text) ?? []));
  const open = required
    .filter((text) => !isFixedVersion(text))
    .map(parseSelector)
    .filter((selector) => !(fixed && selector.isRange && selector.accepts(fixed) && isAllowed(fixed, requests)));
  if (fixed && open.length === 0) return fixed;

  const preferred: string[] = [];
  for (const text of requests.flatMap((request) => request.preferred ?? [])) {
    const version = fixedVersion(text) ?? best((await listVersions()).filter(parseSelector(text).accepts));
    if (version) preferred.push(version);
  }
  if (open.length === 0) return best(preferred);

  const within = (selectors: readonly Selector[], versions: readonly string[]): string[] =>
    versions.filter((version) => selectors.every((selector) => selector.accepts(version)));
  // As in Gradle, '1.+' and 'latest.release' mean the highest, whatever is preferred.
  const withinRanges = async (selectors: readonly Selector[]): Promise<string | undefined> =>
    selectors.every(({ isRange }) => isRange)
      ? (highestOf(allowed(within(selectors, preferred))) ??
        highestOf(allowed(within(selectors, await listVersions()))))
      : undefined;
  const alone = async (selector: Selector): Promise<string | undefined> =>
    (await withinRanges([selector])) ?? best(within([selector], await listVersions()));
  const shared = await withinRanges(open);
  const picks = shared ? [shared] : await Promise.all(open.map(alone));
  return picks.includes(undefined) ? undefined : highestOf([...(picks as string[]), ...(fixed ? [fixed] : [])]);
}
