import { expect, test } from 'vitest';
import { pages, read } from './pages.ts';
import { originalOf, quotesIn } from './quoted-code.ts';

const quotes = pages.flatMap((page) => quotesIn(read(page)).map((quote) => [`${page}:${quote.line}`, quote]));

test.each(quotes)('the code at %s is that of its example', (_place, quote) => {
  expect(quote.file, 'Docs quote only the examples, which the tests run.').toMatch(/^examples\/(?!.*\.\.\/)/);
  expect(quote.code.trim(), 'A code block must follow the comment.').not.toBe('');
  expect(quote.code, `It differs from ${quote.file}.`).toBe(originalOf(quote, read(quote.file)));
});

const FILE = 'a {\n  b {\n    c\n\n  }\n}\n';

test.each([
  ['example', 'a {\n  b {\n    c\n\n  }\n}', true],
  ['example', 'a {\n  b {', false],
  ['excerpt', 'b {\n  c\n\n}', true],
  ['excerpt', 'b {\nc', false],
  ['excerpt', 'b {\n  d', false],
  ['excerpt', 'a {\n    c', false],
])('an %s of %j is faithful: %s', (kind, code, isFaithful) => {
  const [quote, ...others] = quotesIn(`Text\r\n<!-- ${kind}: examples/x -->\r\n\r\n\`\`\`ts\n${code}\n\`\`\`\n`);
  expect([quote, others]).toEqual([{ kind, file: 'examples/x', line: 2, code }, []]);
  expect(originalOf(quote, FILE) === code).toBe(isFaithful);
});
