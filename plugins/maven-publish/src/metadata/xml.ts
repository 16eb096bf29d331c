import { BuildError } from '@treadle/core';

/** Elements by name. A list repeats its element, and one that would hold nothing is left out. */
export interface Elements {
  readonly [name: string]: string | Elements | readonly Elements[] | undefined;
}

const NAME = /^[A-Za-z_][\w.-]*$/;
const NOT_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function xmlLines(elements: Elements, indent: string): string[] {
  return Object.entries(elements).flatMap(([name, content]) => {
    if (!NAME.test(name)) {
      const hint = "Start with a letter, and go on with letters, digits and '. - _'.";
      throw new BuildError({ code: 'bad-publication', message: `'${name}' cannot be a name in a POM.`, hint });
    }
    return [content ?? []].flat().flatMap((item) => {
      if (typeof item !== 'object') return `${indent}<${name}>${asText(name, String(item))}</${name}>`;
      const lines = xmlLines(item, `${indent}  `);
      return lines.length === 0 ? [] : [`${indent}<${name}>`, ...lines, `${indent}</${name}>`];
    });
  });
}

function asText(element: string, text: string): string {
  const code = NOT_IN_XML.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  if (code) {
    const message = `The POM's <${element}> holds the character U+${code}, which XML does not allow.`;
    throw new BuildError({ code: 'bad-publication', message, hint: 'Remove it from the text.' });
  }
  // The same on every system, however the script's lines end.
  return text.replace(/\r\n?/g, '\n').replace(/[&<>]/g, (character) => ESCAPES[character] as string);
}
