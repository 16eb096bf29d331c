import { SourceMap } from 'node:module';

/** Makes stacks show the lines of scripts as the user wrote them. Node does that only for the modules that it loads. */
export class StackMapper {
  readonly #sourceMaps = new Map<string, string | SourceMap>();

  add(file: string, sourceMap: string): void {
    this.#sourceMaps.set(file, sourceMap);
    Error.prepareStackTrace = this.#format;
  }

  readonly #format = (error: Error, sites: NodeJS.CallSite[]): string =>
    [Error.prototype.toString.call(error), ...sites.map((site) => `    at ${this.#formatSite(site)}`)].join('\n');

  #formatSite(site: NodeJS.CallSite): string {
    const [file, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()];
    let map = file ? this.#sourceMaps.get(file) : undefined;
    if (!file || !map || !line || !column) return String(site);
    if (typeof map === 'string') {
      map = new SourceMap(JSON.parse(map));
      this.#sourceMaps.set(file, map);
    }
    const entry = map.findEntry(line - 1, column - 1);
    // Helpers that the compiler added have no line of the user's.
    const position = 'originalLine' in entry ? `:${entry.originalLine + 1}:${entry.originalColumn + 1}` : '';
    return String(site).replace(`${file}:${line}:${column}`, () => file + position);
  }
}
