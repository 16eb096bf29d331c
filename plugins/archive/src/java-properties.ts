/** A key and its value as written, with their escapes. */
export type JavaProperty = readonly [key: string, value: string];

const ENTRY = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s;

/** Reads the format of `java.util.Properties`. As there, the last value of a key counts. */
export function parseProperties(content: Buffer): JavaProperty[] {
  const entries = logicalLines(content.toString('latin1')).map((line) => {
    const [, key = '', value = ''] = ENTRY.exec(line) ?? [];
    return [key, value] as const;
  });
  return [...new Map(entries)];
}

export function formatProperties(properties: Iterable<JavaProperty>): Buffer {
  return Buffer.from([...properties].map(([key, value]) => `${key}=${value}\n`).join(''), 'latin1');
}

/** Without comments and empty lines, and with each line that ends in a backslash joined to the next. */
function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let start = '';
  for (const indented of [...text.split(/\r\n|\r|\n/), '']) {
    const line = indented.replace(/^[ \t\f]+/, '');
    if (start === '' && /^([#!]|$)/.test(line)) continue;
    if (/(?<!\\)(\\\\)*\\$/.test(line)) {
      start += line.slice(0, -1);
    } else {
      lines.push(start + line);
      start = '';
    }
  }
  return lines;
}
