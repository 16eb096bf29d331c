import { BuildError } from '@treadle/core';

const LONGEST_LINE = 72;

export type Attributes = Readonly<Record<string, string | number | boolean>>;

/** Writes a manifest as the JAR specification wants it: the version first, and no line over 72 bytes. */
export function formatManifest(attributes: Attributes): Buffer {
  const lines = Object.entries({ 'Manifest-Version': '1.0', ...attributes }).flatMap(([name, value]) => {
    if (!/^[A-Za-z0-9][\w-]{0,69}$/.test(name))
      throw badAttribute(name, "its name may hold only letters, digits, '-' and '_'");
    if (/[\r\n\0]/.test(String(value))) throw badAttribute(name, 'its value must be a single line');
    return wrap(`${name}: ${value}`);
  });
  return Buffer.from([...lines, '', ''].join('\r\n'));
}

function wrap(text: string): string[] {
  const lines: string[] = [];
  let line = '';
  for (const character of text) {
    if (Buffer.byteLength(line + character) > LONGEST_LINE) {
      lines.push(line);
      line = ' ';
    }
    line += character;
  }
  return [...lines, line];
}

function badAttribute(name: string, rule: string): BuildError {
  return new BuildError({
    code: 'bad-manifest',
    message: `The manifest cannot have the attribute '${name}': ${rule}.`,
  });
}
