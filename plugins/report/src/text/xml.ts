import { SaxesParser } from 'saxes';

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

/** Reads on after a fault, and names the first. The result is the document, whose child is the root. */
export function parseXml(text: string): { document: XmlElement; fault?: string } {
  const document: XmlElement = { tag: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const top = (): XmlElement => open.at(-1) ?? document;
  let fault: string | undefined;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name, attributes, children: [], text: '' };
    top().children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (content) => (top().text += content));
  parser.on('error', ({ message }) => {
    // Some test runners write control characters as they are, which costs nothing of the content.
    if (!message.includes('disallowed character.')) fault ??= message;
  });
  parser.write(text).close();
  return { document, fault };
}

export function childrenOf({ children }: XmlElement, ...tags: string[]): XmlElement[] {
  return children.filter(({ tag }) => tags.includes(tag));
}
