/** @param {number[]} samples */
export function median(samples) {
  if (samples.length === 0) throw new Error('No samples.');
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * Compares medians, unrounded.
 *
 * @param {number[] | undefined} own
 * @param {number[] | undefined} other
 * @param {string} atMost A number or a fraction, such as `0.8` or `1/6`.
 * @returns {'met' | 'missed' | 'not measured'}
 */
export function verdict(own, other, atMost) {
  if (!own || !other) return 'not measured';
  const [numerator, denominator = 1] = atMost.split('/').map(Number);
  return median(own) * denominator <= median(other) * numerator ? 'met' : 'missed';
}

const SIGNIFICANT = 0.05;

/**
 * Whether `own` differs from `other` by more than the runs differ among themselves. Less is better.
 *
 * @param {number[]} own
 * @param {number[]} other
 * @returns {'better' | 'worse' | 'within noise' | 'too few runs'}
 */
export function change(own, other) {
  const [allLow, allHigh] = [own.map(() => 0), other.map(() => 1)];
  if (chanceOfNoise(allLow, allHigh) >= SIGNIFICANT) return 'too few runs';
  if (chanceOfNoise(own, other) >= SIGNIFICANT) return 'within noise';
  return pairsAbove(own, other) > pairsAbove(other, own) ? 'worse' : 'better';
}

/**
 * The chance that runs of one and the same program lie as far apart as these: the exact, two-sided Mann-Whitney test.
 * It goes by ranks, so one run that was held up weighs little.
 *
 * @param {number[]} own
 * @param {number[]} other
 */
export function chanceOfNoise(own, other) {
  const seen = Math.ceil(Math.min(pairsAbove(own, other), pairsAbove(other, own)));
  // For each number of own runs, the chance of each count of pairs up to `seen`, as the other's runs are added.
  const chances = Array.from({ length: own.length + 1 }, () => [1, ...Array(seen).fill(0)]);
  for (let others = 1; others <= other.length; others++) {
    for (let owns = 1; owns <= own.length; owns++) {
      // The highest run is either an own one, which is above all the others, or not.
      chances[owns] = chances[owns].map(
        (without, pairs) => (owns * (chances[owns - 1][pairs - others] ?? 0) + others * without) / (owns + others),
      );
    }
  }
  return Math.min(1, 2 * sum(chances[own.length]));
}

/** A tie counts half. */
const pairsAbove = (high, low) => sum(high.flatMap((a) => low.map((b) => (Math.sign(a - b) + 1) / 2)));

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
