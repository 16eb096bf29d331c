import type { Counter, Counters, CoveragePage, CoveredFile } from '../data.ts';
import {
  type Content,
  count,
  fold,
  groupBy,
  h,
  preformatted,
  readData,
  type Search,
  section,
  showPage,
} from './elements.ts';

const MOST_OPEN_ROWS = 300;
/** Colour alone would not do for every reader. */
const SIGNS = { covered: '+', partly: '~', missed: '!' } as const;

const { title, counters, files } = readData<CoveragePage>();

/** Rounded down, as the threshold's message is. */
function percent({ covered, total }: Counter): string {
  return total > 0 ? `${Math.floor((covered * 1000) / total) / 10}%` : '–';
}

function sum(some: readonly CoveredFile[], kind: keyof Counters): Counter {
  const add = (part: keyof Counter): number => some.reduce((all, file) => all + file.counters[kind][part], 0);
  return { covered: add('covered'), total: add('total') };
}

function share(some: readonly CoveredFile[], kind: 'lines' | 'branches'): Content {
  const counter = sum(some, kind);
  const { covered, total } = counter;
  const filled = h('span');
  filled.style.width = `${total > 0 ? (covered * 100) / total : 0}%`;
  return h(
    'span.share',
    h('small.muted', total > 0 ? `${covered}/${total} ${kind}` : `no ${kind}`),
    h('span.percent', percent(counter)),
    h(total > 0 ? 'span.bar' : 'span.bar.empty', covered > 0 && filled),
  );
}

function summary(name: Content, some: readonly CoveredFile[]): Content {
  return [h('span.name', name), share(some, 'lines'), share(some, 'branches')];
}

function sourceOf({ source, lines }: CoveredFile): Content {
  if (source === undefined) return h('.text', h('p.muted', 'Its source is not in the source folders.'));
  const byNumber = new Map(lines.map((line) => [line[0], line]));
  const texts = source.trimEnd().split(/\r\n|\r|\n/);
  const rows = texts.map((text, index) => {
    const [, status, covered, branches = 0] = byNumber.get(index + 1) ?? [];
    const row = h(`span.${status ?? ''}`, text, branches > 0 && h('i', `${covered} of ${branches} branches`));
    row.dataset.gutter = `${String(index + 1).padStart(String(texts.length).length)} ${status ? SIGNS[status] : ' '}`;
    return row;
  });
  const legend = [
    h('span.tag.good', '+ covered'),
    ' ',
    h('span.tag.warn', '~ partly covered'),
    ' ',
    h('span.tag.bad', '! missed'),
  ];
  return h('.text', h('p', legend), preformatted('.source', h('code', rows)));
}

function missedOf(some: readonly CoveredFile[], kind: keyof Counters): number {
  const { covered, total } = sum(some, kind);
  return total - covered;
}

function mostMissedFirst<Key>(some: readonly CoveredFile[], keyOf: (file: CoveredFile) => Key): [Key, CoveredFile[]][] {
  return groupBy(some, keyOf).sort(([, a], [, b]) => missedOf(b, 'lines') - missedOf(a, 'lines'));
}

function projectCards(shown: readonly CoveredFile[], search: Search): Content[] {
  const isFew = shown.length <= MOST_OPEN_ROWS;
  const fileRow = ([file]: [CoveredFile, unknown]): Content =>
    fold('', summary(search.mark(file.name), [file]), () => sourceOf(file), shown.length === 1);
  const packageRow = ([name, some]: [string, CoveredFile[]]): Content =>
    fold(
      '',
      summary(search.mark(name || '(default package)'), some),
      () => mostMissedFirst(some, (file) => file).map(fileRow),
      isFew,
    );
  const projects = mostMissedFirst(shown, (file) => file.project);
  return projects.map(([path, some]) => {
    const packages = (): Content => mostMissedFirst(some, (file) => file.package).map(packageRow);
    const name = h('strong', search.mark(path === ':' ? title : path));
    return fold('.card', summary(name, some), packages, isFew || projects.length === 1);
  });
}

function figure(label: string, counter: Counter): [string, Content] {
  const { covered, total } = counter;
  return [label, [percent(counter), h('small', `${covered.toLocaleString('en')} of ${total.toLocaleString('en')}`)]];
}

showPage({
  title,
  heading:
    counters.lines.total > 0
      ? `The tests cover ${percent(counters.lines)} of the lines`
      : 'There are no lines to cover',
  figures: [
    figure('Lines', counters.lines),
    figure('Branches', counters.branches),
    figure('Methods', counters.methods),
    figure('Instructions', counters.instructions),
  ],
  searchLabel: 'Search files, packages and projects',
  checkboxLabel: 'Not fully covered only',
  render(search) {
    const shown = files.filter(
      (file) =>
        search.matches(file.project, `${file.package}.${file.name}`) &&
        (!search.isNarrowed || missedOf([file], 'instructions') + missedOf([file], 'branches') > 0),
    );
    return {
      found: count(shown.length, 'file'),
      content: section('Sources, with the most missed lines first', projectCards(shown, search)),
    };
  },
});
