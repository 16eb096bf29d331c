/** Turns one of Maven's patterns into a glob. Brackets and braces are ordinary signs in the former. */
export function globOf(pattern: string): string {
  return pattern
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\.?\/+/, '')
    .replace(/[[\]{}]/g, '\\$&')
    .split('/')
    .map((step) => (step === '**' ? step : step.replace(/\*+/g, '*')))
    .join('/');
}

/** The glob that matches one path and no other. */
export function literalGlob(path: string): string {
  return path.replace(/[[\]{}*?\\]/g, '\\$&');
}
