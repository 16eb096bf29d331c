/** TypeScript source. A group is printed on one line if it fits, and else with a line for each item. */
export type Code = string | Group;

interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
}

const WIDTH = 120;
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** What is invisible is spelled out, so that a reader sees all that the script says. */
export function escaped(text: string, special: RegExp): string {
  return text
    .replace(special, '\\$&')
    .replace(
      /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu,
      (sign) => ESCAPES[sign] ?? `\\u{${sign.codePointAt(0)?.toString(16)}}`,
    );
}

/** Any text as a string literal. */
export function quoted(text: string): string {
  return `'${escaped(text, /['\\]/g)}'`;
}

export function call(name: string, items: readonly Code[]): Code {
  return { open: `${name}(`, items, close: ')' };
}

export function array(items: readonly Code[]): Code {
  return { open: '[', items, close: ']' };
}

/** One text as it is, and several as an array. */
export function oneOrMore(texts: readonly string[]): Code {
  return texts.length === 1 ? quoted(texts[0] as string) : array(texts.map(quoted));
}

export function object(entries: readonly (readonly [key: string, value: Code])[]): Code {
  const items = entries.map(([key, value]) => {
    const label = `${/^[A-Za-z]\w*$/.test(key) ? key : quoted(key)}: `;
    return typeof value === 'string' ? label + value : { ...value, open: label + value.open };
  });
  return { open: '{ ', items, close: ' }' };
}

export function flat(code: Code): string {
  return typeof code === 'string' ? code : `${code.open}${code.items.map(flat).join(', ')}${code.close}`;
}

export function linesOf(code: Code, indent: string, ending: string): string[] {
  const line = indent + flat(code) + ending;
  if (typeof code === 'string' || line.length <= WIDTH) return [line];
  const last = code.items.at(-1);
  // An object or array at the end of a call opens on the call's own line.
  if (code.close === ')' && typeof last === 'object' && /^[{[] ?$/.test(last.open)) {
    const open = code.open + [...code.items.slice(0, -1).map(flat), last.open].join(', ');
    if (indent.length + open.length <= WIDTH)
      return linesOf({ open, items: last.items, close: `${last.close})` }, indent, ending);
  }
  return [
    indent + code.open.trimEnd(),
    ...code.items.flatMap((item) => linesOf(item, `${indent}  `, ',')),
    indent + code.close.trimStart() + ending,
  ];
}
