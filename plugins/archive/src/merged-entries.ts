import { formatProperties, parseProperties } from './java-properties.ts';

/** Makes one entry of all those of a name, which come in the order of the class path. */
type Merger = (contents: readonly Buffer[]) => Buffer;

const MERGERS: readonly (readonly [RegExp, Merger])[] = [
  [/^META-INF\/(services\/[^/]+|spring\/[^/]+\.imports)$/, mergeLines],
  [/^META-INF\/spring(\/aot)?\.factories$/, mergeFactories],
  [/^META-INF\/spring\.(handlers|schemas)$/, mergeProperties],
];

/** `undefined` unless the entry is one that is read from every jar on a class path, not just from the first. */
export function mergerFor(path: string): Merger | undefined {
  return MERGERS.find(([pattern]) => pattern.test(path))?.[1];
}

function mergeLines(contents: readonly Buffer[]): Buffer {
  const lines = contents.flatMap((content) => new TextDecoder().decode(content).split(/\r\n|\r|\n/));
  return Buffer.from(`${[...new Set(lines.filter((line) => line.trim() !== ''))].join('\n')}\n`);
}

function mergeFactories(contents: readonly Buffer[]): Buffer {
  const factories = new Map<string, string[]>();
  for (const [type, list] of contents.flatMap(parseProperties)) {
    const names = list.split(',').map((name) => name.replace(/^[ \t\f]+|[ \t\f]+$/g, ''));
    factories.set(type, [...(factories.get(type) ?? []), ...names.filter(Boolean)]);
  }
  return formatProperties([...factories].map(([type, names]) => [type, [...new Set(names)].join(',')]));
}

/** Spring loads these files over one another, so the last value of a key wins. */
function mergeProperties(contents: readonly Buffer[]): Buffer {
  return formatProperties(new Map(contents.flatMap(parseProperties)));
}
