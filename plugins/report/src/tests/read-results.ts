import { stripVTControlCharacters } from 'node:util';
import type { RegularFile } from '@treadle/core';
import type { TestCase, TestSuite, TestTaskResult } from '../pages/data.ts';
import { childrenOf, parseXml, type XmlElement } from '../text/xml.ts';

const LONGEST_TEXT = 200_000;

type Clean = (text?: string) => string;

/** Reads JUnit XML. A damaged file is named on the page, since it is when things go wrong that the page is needed. */
export async function readResults(
  files: readonly RegularFile[],
  redact: (text: string) => string,
): Promise<Pick<TestTaskResult, 'suites' | 'faults'>> {
  const clean: Clean = (text = '') => shorten(redact(withoutColours(text)));
  const suites: TestSuite[] = [];
  const faults: string[] = [];
  for (const file of files) {
    try {
      const { document, fault } = parseXml(withPlainQuotes(await file.readText()));
      for (const root of document.children) suites.push(...suitesIn(root, [], clean));
      if (fault) faults.push(clean(`${file.path} is not well-formed XML: ${fault}`));
    } catch (error) {
      faults.push(clean(`${file.path} could not be read: ${(error as Error).message}`));
    }
  }
  return { suites, faults };
}

/** `node --test`, whose files end in comments with the totals, escapes a quote in an attribute twice. */
function withPlainQuotes(xml: string): string {
  return /<!-- duration_ms [\d.]+ -->\s*<\/testsuites>\s*$/.test(xml) ? xml.replaceAll('&amp;quot;', '&quot;') : xml;
}

/** `node --test` nests its suites, and puts tests that have none directly into the root. */
function suitesIn(element: XmlElement, around: readonly string[], clean: Clean): TestSuite[] {
  const names = element.tag === 'testsuite' ? [...around, element.attributes.name ?? ''] : around;
  const cases = childrenOf(element, 'testcase').map((test) => caseOf(test, clean));
  const own = { name: clean(names.join(' > ')) || 'Tests outside any suite', cases, ...outputOf(element, clean) };
  const nested = childrenOf(element, 'testsuite').flatMap((suite) => suitesIn(suite, names, clean));
  return cases.length > 0 ? [own, ...nested] : nested;
}

function caseOf(element: XmlElement, clean: Clean): TestCase {
  const failures = childrenOf(element, 'failure', 'error');
  const [skip] = childrenOf(element, 'skipped');
  const cause = skip ?? failures[0];
  const seconds = Number(element.attributes.time);
  return {
    name: clean(element.attributes.name),
    // A test that is marked as still to do may fail without failing its run.
    status: skip ? 'skipped' : cause ? 'failed' : 'passed',
    seconds: Number.isFinite(seconds) ? seconds : 0,
    message: clean(cause?.attributes.message) || undefined,
    trace: clean(failures.map(({ text }) => text.trim()).join('\n\n')) || undefined,
    ...outputOf(element, clean),
  };
}

function outputOf(element: XmlElement, clean: Clean): Pick<TestCase, 'stdout' | 'stderr'> {
  const read = (tag: string): string | undefined => {
    const text = childrenOf(element, tag).map((child) => child.text);
    return clean(text.join('').replace(/^\n+/, '').trimEnd()) || undefined;
  };
  return { stdout: read('system-out'), stderr: read('system-err') };
}

/** In the XML of Java's tests, the escape character is spelled out. */
function withoutColours(text: string): string {
  return stripVTControlCharacters(text).replace(/\\u001b\[[\d;]*m/g, '');
}

function shorten(text: string): string {
  if (text.length <= LONGEST_TEXT) return text;
  const note = `[${text.length - LONGEST_TEXT} characters are left out here. The XML has them all.]`;
  return [text.slice(0, LONGEST_TEXT / 2), note, text.slice(-LONGEST_TEXT / 2)].join('\n');
}
