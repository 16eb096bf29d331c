import type { TestCase, TestSuite } from './test-events.ts';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NOT_ALLOWED_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function xmlFileName({ className }: TestSuite): string {
  return `TEST-${className.replace(/[^\p{L}\p{N}._$-]/gu, '_')}.xml`;
}

/** The results of one class, in the format that CI servers read. */
export function formatJUnitXml({ className, cases, stdout, stderr }: TestSuite): string {
  const count = (status: TestCase['status']): number => cases.filter((test) => test.status === status).length;
  const first = cases[0] as TestCase;
  const summary = attributes({
    name: className,
    tests: cases.length,
    skipped: count('skipped'),
    failures: count('failed'),
    errors: 0,
    timestamp: new Date(first.endedAt - first.seconds * 1000).toISOString(),
    time: cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuite ${summary}>`,
    '  <properties/>',
    ...cases.map(formatCase),
    `  <system-out>${text(Buffer.concat(stdout).toString())}</system-out>`,
    `  <system-err>${text(Buffer.concat(stderr).toString())}</system-err>`,
    '</testsuite>',
    '',
  ].join('\n');
}

function formatCase({ className, name, status, seconds, type = '', message = '', trace = '' }: TestCase): string {
  const opening = `  <testcase ${attributes({ name, classname: className, time: seconds.toFixed(3) })}`;
  if (status === 'passed') return `${opening}/>`;
  const body =
    status === 'skipped' ? '<skipped/>' : `<failure ${attributes({ message, type })}>${text(trace)}</failure>`;
  return `${opening}>\n    ${body}\n  </testcase>`;
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${text(String(value)).replace(/[\t\n]/g, characterReference)}"`)
    .join(' ');
}

/** XML has no way at all to hold most control characters, so they are spelled out. */
function text(value: string): string {
  return value
    .replace(NOT_ALLOWED_IN_XML, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(/[&<>"\r]/g, (character) => ENTITIES[character] ?? characterReference(character));
}

function characterReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
