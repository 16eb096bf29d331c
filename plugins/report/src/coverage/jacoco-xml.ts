import { BuildError } from '@treadle/core';
import type { Counter, Counters } from '../pages/data.ts';
import { childrenOf, parseXml, type XmlElement } from '../text/xml.ts';

const COUNTER_TYPES = ['INSTRUCTION', 'BRANCH', 'LINE', 'COMPLEXITY', 'METHOD', 'CLASS'];
const OPENING = /<report\b[^>]*>/;

export interface JacocoReport {
  readonly xml: string;
  readonly root: XmlElement;
}

export function readReport(xml: string, file: string): JacocoReport {
  const { document, fault } = parseXml(xml);
  const [root] = childrenOf(document, 'report');
  if (root && !fault) return { xml, root };
  throw new BuildError({
    code: 'bad-coverage-xml',
    message: 'The file is not an XML report of JaCoCo.',
    detail: fault,
    location: { file },
  });
}

/** The sums of these elements' own counters. */
export function countersOf(...elements: XmlElement[]): Counters {
  const [instructions, branches, lines, methods] = ['INSTRUCTION', 'BRANCH', 'LINE', 'METHOD'].map((type) =>
    sumOf(elements, type),
  );
  return { instructions, branches, lines, methods } as Counters;
}

/** One report, with a group for each if there are several. It has no sessions, whose times would differ in every run. */
export function mergeReports(title: string, reports: readonly (JacocoReport & { readonly name: string })[]): string {
  const contentOf = ({ xml }: JacocoReport): string =>
    (xml.split(OPENING)[1] ?? '').replace(/<sessioninfo\b[^>]*\/>|<\/report>\s*$/g, '');
  const groups = reports.map((report) => `<group name="${attribute(report.name)}">${contentOf(report)}</group>`);
  const roots = reports.map(({ root }) => root);
  const totals = COUNTER_TYPES.map((type) => {
    const { covered, total } = sumOf(roots, type);
    return total > 0 ? `<counter type="${type}" missed="${total - covered}" covered="${covered}"/>` : '';
  });
  const first = reports[0] as JacocoReport;
  const content = reports.length === 1 ? contentOf(first) : [...groups, ...totals].join('');
  return `${first.xml.split(OPENING)[0]}<report name="${attribute(title)}">${content}</report>\n`;
}

function sumOf(elements: readonly XmlElement[], type: string): Counter {
  const counters = elements
    .flatMap((element) => childrenOf(element, 'counter'))
    .filter(({ attributes }) => attributes.type === type);
  const sum = (name: string): number => counters.reduce((count, { attributes }) => count + Number(attributes[name]), 0);
  return { covered: sum('covered'), total: sum('covered') + sum('missed') };
}

function attribute(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
