import { BuildError } from '@treadle/core';
import type { XMLElement } from 'xmlbuilder';

/** Elements by name. A list repeats its element, and one that would hold nothing is left out. */
export interface Elements {
  readonly [name: string]: string | Elements | readonly Elements[] | undefined;
}

const NAMESPACE = 'http://maven.apache.org/POM/4.0.0';
const NAME = /^[A-Za-z_][\w.-]*$/;
const NOT_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export async function pomXml(elements: Elements, comment: string | undefined): Promise<string> {
  // Not xmlbuilder2, which leaves text such as '&nbsp;' unescaped, nor fast-xml-builder, which would change quotes.
  const { create } = await import('xmlbuilder');
  const project = create('project', { encoding: 'UTF-8' }).attribute({
    xmlns: NAMESPACE,
    'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    'xsi:schemaLocation': `${NAMESPACE} https://maven.apache.org/xsd/maven-4.0.0.xsd`,
  });
  if (comment) project.comment(comment);
  append(project, elements);
  return `${project.end({ pretty: true, allowEmpty: true }).replace(' xsi:schemaLocation', '\n   $&')}\n`;
}

function append(parent: XMLElement, elements: Elements): void {
  for (const [name, content] of Object.entries(elements)) {
    if (!NAME.test(name)) {
      const hint = "Start with a letter, and go on with letters, digits and '. - _'.";
      throw new BuildError({ code: 'bad-publication', message: `'${name}' cannot be a name in a POM.`, hint });
    }
    for (const item of [content ?? []].flat()) {
      const element = parent.element(name);
      if (typeof item === 'object') append(element, item);
      else element.text(asText(name, String(item)));
      if (element.children.length === 0) element.remove();
    }
  }
}

function asText(element: string, text: string): string {
  const code = NOT_IN_XML.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  if (code) {
    const message = `The POM's <${element}> holds the character U+${code}, which XML does not allow.`;
    throw new BuildError({ code: 'bad-publication', message, hint: 'Remove it from the text.' });
  }
  // The same on every system, however the script's lines end.
  return text.replace(/\r\n?/g, '\n');
}
