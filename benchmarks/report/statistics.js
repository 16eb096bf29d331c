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
