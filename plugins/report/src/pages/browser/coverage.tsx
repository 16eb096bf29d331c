import type { ComponentChildren, VNode } from 'preact';
import type { Counter, Counters, CoveragePage, CoveredFile } from '../data.ts';
import { count, Expandable, groupBy, Log, Section } from './parts.tsx';
import { Marked } from './search.tsx';
import { readData, showPage } from './show-page.tsx';

type Files = readonly CoveredFile[];

const MOST_OPEN_ROWS = 300;
/** Colour alone would not do for every reader. */
const SIGNS = { covered: '+', partly: '~', missed: '!' } as const;

const { title, counters, files } = readData<CoveragePage>();

/** Rounded down, as the threshold's message is. */
function percent({ covered, total }: Counter): string {
  return total > 0 ? `${Math.floor((covered * 1000) / total) / 10}%` : '–';
}

function sum(some: Files, kind: keyof Counters): Counter & { missed: number } {
  const add = (part: keyof Counter): number => some.reduce((all, file) => all + file.counters[kind][part], 0);
  const [covered, total] = [add('covered'), add('total')];
  return { covered, total, missed: total - covered };
}

function mostMissedFirst<Key>(some: Files, keyOf: (file: CoveredFile) => Key): [Key, Files][] {
  return groupBy(some, keyOf).sort(([, a], [, b]) => sum(b, 'lines').missed - sum(a, 'lines').missed);
}

function Share({ some, kind }: { some: Files; kind: 'lines' | 'branches' }): VNode {
  const { covered, total } = sum(some, kind);
  return (
    <span class="share number">
      <small class="muted">{total > 0 ? `${covered}/${total} ${kind}` : `no ${kind}`}</small>
      <span>{percent({ covered, total })}</span>
      <span class="bar" style={total > 0 ? { '--share': `${(covered * 100) / total}%` } : {}} />
    </span>
  );
}

/** The row of a project, a package or a file. */
function Group(props: {
  name: string;
  some: Files;
  isOpen: boolean;
  class?: string;
  children: ComponentChildren;
}): VNode {
  const { name, some, ...rest } = props;
  const shares = [<Share some={some} kind="lines" />, <Share some={some} kind="branches" />];
  return <Expandable row={[<Marked class="name" text={name} />, shares]} {...rest} />;
}

function Source({ source, lines }: CoveredFile): VNode {
  if (source === undefined) return <p class="text muted">Its source is not in the source folders.</p>;
  const byNumber = new Map(lines.map((line) => [line[0], line]));
  const texts = source.trimEnd().split(/\r\n|\r|\n/);
  const rows = texts.map((text, index) => {
    const [, status, covered, branches = 0] = byNumber.get(index + 1) ?? [];
    const gutter = `${String(index + 1).padStart(String(texts.length).length)} ${status ? SIGNS[status] : ' '}`;
    return (
      <span class={status} data-gutter={gutter}>
        {text}
        {branches > 0 && <i>{`${covered} of ${branches} branches`}</i>}
      </span>
    );
  });
  return (
    <div class="text source">
      <span class="badge good">+ covered</span> <span class="badge warn">~ partly covered</span>{' '}
      <span class="badge bad">! missed</span>
      <Log>{rows}</Log>
    </div>
  );
}

function projectCards(shown: Files): VNode[] {
  const isFew = shown.length <= MOST_OPEN_ROWS;
  const projects = mostMissedFirst(shown, (file) => file.project);
  return projects.map(([path, inProject]) => (
    <Group class="card" name={path === ':' ? title : path} some={inProject} isOpen={isFew || projects.length === 1}>
      {mostMissedFirst(inProject, (file) => file.package).map(([name, inPackage]) => (
        <Group name={name || '(default package)'} some={inPackage} isOpen={isFew}>
          {mostMissedFirst(inPackage, (file) => file).map(([file, alone]) => (
            <Group name={file.name} some={alone} isOpen={shown.length === 1}>
              <Source {...file} />
            </Group>
          ))}
        </Group>
      ))}
    </Group>
  ));
}

const { lines, branches, methods, instructions } = counters;
const figures = Object.entries({ Lines: lines, Branches: branches, Methods: methods, Instructions: instructions });
showPage({
  title,
  heading: lines.total > 0 ? `The tests cover ${percent(lines)} of the lines` : 'There are no lines to cover',
  figures: figures.map(([name, counter]) => ({
    name,
    value: percent(counter),
    note: `${counter.covered.toLocaleString('en')} of ${counter.total.toLocaleString('en')}`,
  })),
  searchLabel: 'Search files, packages and projects',
  checkboxLabel: 'Not fully covered only',
  resultsOf(search) {
    const shown = files.filter(
      (file) =>
        search.matches(file.project, `${file.package}.${file.name}`) &&
        (!search.isNarrowed || sum([file], 'instructions').missed + sum([file], 'branches').missed > 0),
    );
    const content = <Section title="Sources, with the most missed lines first">{projectCards(shown)}</Section>;
    return [count(shown.length, 'file'), content];
  },
});
