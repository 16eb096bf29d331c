import type { DependenciesPage, Edge, Library } from '../data.ts';
import {
  type Content,
  count,
  fold,
  groupBy,
  h,
  readData,
  type Search,
  searchButton,
  section,
  showPage,
} from './elements.ts';

type GraphNode = DependenciesPage['nodes'][number];

/** An edge that did not get what it asked for. */
interface Conflict {
  readonly library: Library;
  readonly request: string;
  readonly place: string;
}

const MOST_OPEN_ROWS = 1000;
const LONGEST_OPEN_LIST = 12;
const NO_LICENSE = 'Unknown licence';

const { title, libraries, nodes, projects } = readData<DependenciesPage>();
const libraryOf = ({ library }: { readonly library: number }): Library => libraries[library] as Library;
const targetOf = ({ to }: Edge): GraphNode => nodes[to] as GraphNode;
const nameOf = ({ projectPath, fullName }: Library): string =>
  projectPath && projectPath !== ':' ? projectPath : fullName;
const licensesOf = ({ licenses, projectPath }: Library): string[] =>
  projectPath ? [] : (licenses?.map(({ name }) => name) ?? [NO_LICENSE]);
const byName = (a: Library, b: Library): number =>
  a.fullName.localeCompare(b.fullName, 'en') ||
  (a.version ?? '').localeCompare(b.version ?? '', 'en', { numeric: true });

const external = libraries.filter(({ projectPath }) => !projectPath).sort(byName);
const failures = nodes.filter(({ failure }) => failure);
const conflicts = findConflicts();
const overruled = new Set(conflicts.map(({ library }) => library));
const duplicates = groupBy(external, ({ fullName }) => fullName).filter(([, versions]) => versions.length > 1);
const troubled = new Set([...overruled, ...duplicates.flatMap(([, versions]) => versions), ...failures.map(libraryOf)]);
const dependents = new Map(
  groupBy(
    nodes.flatMap((node) => node.needs.map((edge) => ({ node, edge }))),
    ({ edge }) => targetOf(edge),
  ),
);

function findConflicts(): Conflict[] {
  const found: Conflict[] = [];
  for (const project of projects) {
    for (const graph of project.graphs) {
      const place = `${nameOf(libraryOf(project))} ${graph.name}`;
      const reached = new Set<GraphNode>([{ library: project.library, needs: graph.needs }]);
      for (const node of reached) {
        for (const edge of node.needs) {
          reached.add(targetOf(edge));
          if (!edge.isOverruled) continue;
          found.push({
            library: libraryOf(targetOf(edge)),
            request: `${edge.requested} by ${nameOf(libraryOf(node))}`,
            place,
          });
        }
      }
    }
  }
  return found;
}

function label(library: Library, search: Search): Content {
  return [search.mark(nameOf(library)), ' ', h('span.version', search.mark(library.version ?? ''))];
}

/** A long list starts closed, so that the tree is not pushed out of sight. */
function card(length: number, summary: string, content: Content): Content[] {
  if (length === 0) return [];
  return [
    length > LONGEST_OPEN_LIST ? fold('.card', h('span.name', summary), () => content, false) : h('.card', content),
  ];
}

function table(headings: readonly string[], rows: readonly Content[][]): Content[] {
  const row = (tag: string, cells: readonly Content[]): Content =>
    h(
      'tr',
      cells.map((cell) => h(tag, cell)),
    );
  const body = h(
    'tbody',
    rows.map((cells) => row('td', cells)),
  );
  return card(
    rows.length,
    count(rows.length, 'library', 'libraries'),
    h('table', h('thead', row('th', headings)), body),
  );
}

function conflictTable(shown: ReadonlySet<Library>, search: Search): Content[] {
  const lines = (texts: string[]): Content => [...new Set(texts)].map((text) => h('div', text));
  const rows = groupBy(conflicts, ({ library }) => library)
    .filter(([library]) => shown.has(library))
    .sort(([a], [b]) => byName(a, b))
    .map(([library, some]) => {
      const places = [...new Set(some.map(({ place }) => place))];
      const more = places.length > 4 ? [`and ${places.length - 3} more`] : places.slice(3);
      return [
        searchButton(library.fullName, label(library, search)),
        lines(some.map(({ request }) => request)),
        h('.muted', lines([...places.slice(0, 3), ...more])),
      ];
    });
  return table(['Chosen', 'Asked for', 'In'], rows);
}

function duplicateTable(shown: ReadonlySet<Library>, search: Search): Content[] {
  const rows = duplicates
    .filter(([, versions]) => versions.some((library) => shown.has(library)))
    .map(([name, versions]) => [
      searchButton(name, search.mark(name)),
      h('span.version', versions.map(({ version }) => version ?? '?').join(', ')),
    ]);
  return table(['Library', 'Versions'], rows);
}

function licenseCard(shown: ReadonlySet<Library>, search: Search): Content[] {
  const uses = external
    .filter((one) => shown.has(one))
    .flatMap((library) => licensesOf(library).map((name) => ({ name, library })));
  const rows = groupBy(uses, ({ name }) => name)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([name, some]) => {
      const user = ({ library }: (typeof some)[number]): Content => {
        const href = library.licenses?.find((license) => license.name === name)?.url;
        const link = href && Object.assign(h('a', 'Licence text'), { href });
        return h('.row', h('span.name', searchButton(library.fullName, label(library, search))), link);
      };
      const row = [
        h(name === NO_LICENSE ? 'span.name.warn' : 'span.name', search.mark(name)),
        h('span.cell', count(some.length, 'library', 'libraries')),
      ];
      return fold('', row, () => some.map(user), false);
    });
  return card(rows.length, count(rows.length, 'licence'), rows);
}

function failureCards(shown: ReadonlySet<Library>, search: Search): Content[] {
  return groupBy(failures, libraryOf)
    .filter(([library]) => shown.has(library))
    .map(([library, [node]]) =>
      h(
        '.card.alarm',
        h('.text', h('p', searchButton(library.fullName, label(library, search))), h('p.message', node?.failure)),
      ),
    );
}

/** A search leaves the ways to what it has found, and opens each of their nodes where it first turns up. */
function trees(shown: ReadonlySet<Library>, search: Search): Content[] {
  const isSearching = search.hasWords || search.isNarrowed;
  const found = new Set(nodes.filter((node) => shown.has(libraryOf(node))));
  const onTheWay = new Set<GraphNode>();
  const isKept = (edge: Edge): boolean =>
    !isSearching || found.has(targetOf(edge)) || (!edge.isConstraint && onTheWay.has(targetOf(edge)));
  const queue = new Set(isSearching ? found : []);
  for (const target of queue) {
    for (const { node, edge } of dependents.get(target) ?? []) {
      if (!isKept(edge)) continue;
      onTheWay.add(node);
      queue.add(node);
    }
  }

  let rowsMade = 0;
  const branch = (edge: Edge, opened: Set<GraphNode>): Content => {
    const node = targetOf(edge);
    const row = edgeRow(edge, search);
    rowsMade++;
    if (edge.isConstraint || node.needs.length === 0) return h('.row', row);
    const isOpen = onTheWay.has(node) && !opened.has(node) && rowsMade < MOST_OPEN_ROWS;
    opened.add(node);
    const needs = onTheWay.has(node) ? node.needs.filter(isKept) : node.needs;
    return fold('', row, () => needs.map((next) => branch(next, opened)), isOpen);
  };

  return projects.flatMap((project) => {
    const graphs = project.graphs.filter(({ needs }) => needs.some(isKept));
    if (graphs.length === 0 && isSearching) return [];
    const graphRow = ({ name, needs, isRuntime }: (typeof graphs)[number]): Content => {
      const opened = new Set<GraphNode>();
      const row = [h('span.name.muted', name), h('span.cell', `${needs.length} direct`)];
      const isOpen = (isSearching || isRuntime || graphs.length === 1) && rowsMade < MOST_OPEN_ROWS;
      return fold('', row, () => needs.filter(isKept).map((edge) => branch(edge, opened)), isOpen);
    };
    const name = h('strong.name', label(libraryOf(project), search));
    if (graphs.length === 0) return h('.card', h('.row', name, h('span.cell', 'No dependencies')));
    return fold('.card', name, () => graphs.map(graphRow), rowsMade < MOST_OPEN_ROWS);
  });
}

function edgeRow(edge: Edge, search: Search): Content {
  const { requested, isOverruled, isConstraint } = edge;
  const node = targetOf(edge);
  const library = libraryOf(node);
  const tags = [
    requested && h(isOverruled ? 'span.tag.warn' : 'span.tag', `asked for ${requested}`),
    isConstraint && h('span.tag', 'constraint'),
    library.projectPath && h('span.tag', 'project'),
    node.failure && h('span.tag.bad', 'unresolved'),
  ].flatMap((tag) => (tag ? [' ', tag] : []));
  const name = h(isConstraint ? 'span.name.muted' : 'span.name', label(library, search), tags);
  if (library.description) name.title = library.description;
  return [name, !isConstraint && h('small.muted', search.mark(licensesOf(library).join(', ')))];
}

const unlicensed = external.filter(({ licenses }) => !licenses).length;
const unresolved = new Set(failures.map(libraryOf)).size;
showPage({
  title,
  heading: [
    `${count(external.length, 'library', 'libraries')} in ${count(projects.length, 'project')}`,
    unresolved > 0 && h('span.bad', `, ${unresolved} unresolved`),
  ],
  figures: [
    ['Conflicts', String(overruled.size), overruled.size > 0 && 'warn'],
    ['In several versions', String(duplicates.length), duplicates.length > 0 && 'warn'],
    ['Licences', String(new Set(external.flatMap(({ licenses = [] }) => licenses.map(({ name }) => name))).size)],
    ['Licence unknown', String(unlicensed), unlicensed > 0 && 'warn'],
  ],
  searchLabel: 'Search names, versions and licences',
  checkboxLabel: 'Conflicts only',
  render(search) {
    const isShown = (library: Library): boolean =>
      (!search.isNarrowed || troubled.has(library)) &&
      search.matches(
        ...[':', '@'].map((separator) => `${nameOf(library)}${separator}${library.version ?? ''}`),
        ...licensesOf(library),
      );
    const shown = new Set(libraries.filter(isShown));
    return {
      found: count(external.filter((library) => shown.has(library)).length, 'library', 'libraries'),
      content: [
        section('Unresolved', failureCards(shown, search)),
        section('Conflicts', conflictTable(shown, search)),
        section('In several versions', duplicateTable(shown, search)),
        section('Licences', licenseCard(shown, search)),
        section('Tree', trees(shown, search)),
      ],
    };
  },
});
