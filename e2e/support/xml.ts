import { SaxesParser } from 'saxes';

/** Parses strictly, so that a test fails on any XML that is not well formed. */
export function parseXml(text) {
  const open = [{ children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name, ...attributes, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
  });
  for (const kind of ['text', 'cdata']) parser.on(kind, (content) => (open.at(-1).text += content));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}
