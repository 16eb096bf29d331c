import type { TestCase, TestSuite } from './test-events.ts';

const NOT_ALLOWED_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function xmlFileName({ className }: TestSuite): string {
  return `TEST-${className.replace(/[^\p{L}\p{N}._$-]/gu, '_')}.xml`;
}

/** The results of one class, in the format that CI servers read. */
export async function formatJUnitXml({ className, cases, stdout, stderr }: TestSuite): Promise<string> {
  // Not xmlbuilder2, which leaves text such as '&nbsp;' unescaped, nor fast-xml-builder, whose attributes lose line breaks.
  const { create } = await import('xmlbuilder');
  const count = (status: TestCase['status']): number => cases.filter((test) => test.status === status).length;
  const first = cases[0] as TestCase;
  const suite = create('testsuite', { encoding: 'UTF-8' }).attribute({
    name: text(className),
    tests: cases.length,
    skipped: count('skipped'),
    failures: count('failed'),
    errors: 0,
    timestamp: new Date(first.endedAt - first.seconds * 1000).toISOString(),
    time: cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  });
  suite.element('properties');
  for (const { className, name, status, seconds, type = '', message = '', trace = '' } of cases) {
    const test = suite.element('testcase', { name: text(name), classname: text(className), time: seconds.toFixed(3) });
    if (status === 'skipped') test.element('skipped');
    if (status === 'failed') test.element('failure', { message: text(message), type: text(type) }, text(trace));
  }
  suite.element('system-out').text(text(Buffer.concat(stdout).toString()));
  suite.element('system-err').text(text(Buffer.concat(stderr).toString()));
  return `${suite.end({ pretty: true })}\n`;
}

/** XML has no way at all to hold most control characters, so they are spelled out. */
function text(value: string): string {
  return value.replace(
    NOT_ALLOWED_IN_XML,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
