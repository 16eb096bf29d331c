const MARKER = /^\s*<!--\s*(example|excerpt)\b:?\s*(.*?)\s*-->\s*$/;
const FENCE = /^\s*(`{3,})/;

/**
 * Finds the code blocks of a page that claim to come from a file, by a comment above them:
 * - `<!-- example: examples/x/build.treadle.ts -->` for the whole file;
 * - `<!-- excerpt: examples/x/build.treadle.ts -->` for consecutive lines of it, at any indentation.
 */
export function quotesIn(markdown) {
  const lines = markdown.split(/\r?\n/);
  return lines.flatMap((text, index) => {
    const [, kind, file] = MARKER.exec(text) ?? [];
    if (!kind) return [];
    const start = lines.findIndex((line, at) => at > index && line.trim() !== '');
    const fence = FENCE.exec(lines[start] ?? '')?.[1];
    const end = lines.findIndex((line, at) => at > start && line.trim() === fence);
    return { kind, file, line: index + 1, code: end < 0 ? '' : dedent(lines.slice(start + 1, end)) };
  });
}

/** The part of the file that the quote ought to equal: for an excerpt, the run of lines that is most like it. */
export function originalOf({ kind, code }, fileText) {
  const lines = fileText.trimEnd().split(/\r?\n/);
  if (kind === 'example') return dedent(lines);
  const quoted = code.split('\n');
  const runs = lines.map((_, start) => dedent(lines.slice(start, start + quoted.length)));
  const likeness = (run) => run.split('\n').filter((line, at) => line.trim() === quoted[at].trim()).length;
  return runs.find((run) => run === code) ?? runs.reduce((best, run) => (likeness(run) > likeness(best) ? run : best));
}

function dedent(lines) {
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(margin)).join('\n');
}
