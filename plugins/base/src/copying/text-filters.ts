import { BuildError, didYouMean, isProvider, type SourceLocation } from '@treadle/core';
import type { CopyOptions } from './copy-spec.ts';

export type TextFilter = (line: string, place: SourceLocation) => string | null;

export function textFiltersOf({ filter, expand }: CopyOptions): TextFilter[] {
  const filters: TextFilter[] = filter ? [(line) => filter(line)] : [];
  return expand ? [...filters, expander(readLazy(expand))] : filters;
}

export function readLazy<T>(value: T | { get(): T }): T {
  return (isProvider(value) ? value.get() : value) as T;
}

function expander(values: Readonly<Record<string, unknown>>): TextFilter {
  return (line, location) =>
    line.replace(/\\\$\{|\$\{([^}]*)\}/g, (_match, name: string | undefined) => {
      if (name === undefined) return '${';
      if (Object.hasOwn(values, name)) return String(readLazy(values[name]));
      throw new BuildError({
        code: 'unknown-placeholder',
        message: `There is no value to expand '\${${name}}' with.`,
        location,
        hint:
          didYouMean(name, Object.keys(values)) ?? `Add '${name}' to expand, or write \\\${${name}} to keep the text.`,
      });
    });
}

/** Filters a file line by line as it is read. Line endings and a byte-order mark stay as they are. */
export async function* filterText(
  content: AsyncIterable<Buffer>,
  filters: readonly TextFilter[],
  file: string,
): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let lineNumber = 0;

  function decode(chunk?: Buffer): string {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new BuildError({
        code: 'bad-encoding',
        message: 'A file that is to be filtered is not UTF-8 text.',
        location: { file },
        hint: 'Save it as UTF-8, or copy it through a from(…) of its own that has no filter.',
      });
    }
  }

  function filterLine(whole: string): string {
    const mark = lineNumber++ === 0 && whole.startsWith('\uFEFF') ? '\uFEFF' : '';
    const ending = whole.endsWith('\r\n') ? '\r\n' : whole.endsWith('\n') ? '\n' : '';
    let line: string | null = whole.slice(mark.length, whole.length - ending.length);
    for (const filter of filters) if (line !== null) line = filter(line, { file, line: lineNumber }) ?? null;
    return line === null ? mark : mark + line + ending;
  }

  let rest = '';
  for await (const chunk of content) {
    const text = decode(chunk);
    const cut = text.lastIndexOf('\n') + 1;
    if (cut > 0)
      yield Buffer.from(
        (rest + text.slice(0, cut))
          .split(/(?<=\n)/)
          .map(filterLine)
          .join(''),
      );
    rest = cut > 0 ? text.slice(cut) : rest + text;
  }
  rest += decode();
  if (rest) yield Buffer.from(filterLine(rest));
}
