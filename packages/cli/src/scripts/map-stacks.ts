import { SourceMap } from 'node:module';

const sourceMaps = new Map<string, string | SourceMap>();

/** Makes stacks show the lines of `file` as the user wrote it. Node does that only for the modules that it loads. */
export function mapStacksOf(file: string, sourceMap: string): void {
  sourceMaps.set(file, sourceMap);
  Error.prepareStackTrace = formatStack;
}

function formatStack(error: Error, sites: NodeJS.CallSite[]): string {
  return [Error.prototype.toString.call(error), ...sites.map((site) => `    at ${formatSite(site)}`)].join('\n');
}

function formatSite(site: NodeJS.CallSite): string {
  const [file, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()];
  let map = file ? sourceMaps.get(file) : undefined;
  if (!file || !map || !line || !column) return String(site);
  if (typeof map === 'string') {
    map = new SourceMap(JSON.parse(map));
    sourceMaps.set(file, map);
  }
  const entry = map.findEntry(line - 1, column - 1);
  // Helpers that the compiler added have no line of the user's.
  const position = 'originalLine' in entry ? `:${entry.originalLine + 1}:${entry.originalColumn + 1}` : '';
  return String(site).replace(`${file}:${line}:${column}`, () => file + position);
}
