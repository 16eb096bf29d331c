import type { ComponentChildren, VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Library } from '../data.ts';
import * as model from './dependency-model.ts';
import { Label, projectTrees, TreeFilter } from './dependency-tree.tsx';
import { count, Expandable, groupBy, Section } from './parts.tsx';
import { Marked, SearchContext } from './search.tsx';
import { showPage } from './show-page.tsx';

const LONGEST_OPEN_LIST = 12;

const { title, libraries, projects, external, conflicts, duplicates, failures, nameOf, licensesOf } = model;
const troubled = new Set([
  ...[...conflicts, ...failures].map(([library]) => library),
  ...duplicates.flatMap(([, versions]) => versions),
]);
const countLibraries = ({ length }: readonly unknown[]): string => count(length, 'library', 'libraries');

/** It puts the library's name into the search box. */
function LibraryButton({ library }: { library: Library }): VNode {
  const { searchFor } = useContext(SearchContext);
  return (
    <button type="button" onClick={() => searchFor(library.fullName)}>
      <Label library={library} />
    </button>
  );
}

/** A long list starts closed, so that the tree is not pushed out of sight. */
function card(length: number, summary: string, content: ComponentChildren): ComponentChildren {
  if (length <= LONGEST_OPEN_LIST) return length > 0 && <div class="card">{content}</div>;
  return (
    <Expandable class="card" row={summary}>
      {content}
    </Expandable>
  );
}

function table(headings: readonly string[], rows: readonly ComponentChildren[][]): ComponentChildren {
  const rowOf = (Cell: 'th' | 'td', cells: readonly ComponentChildren[]): VNode => (
    <tr>
      {cells.map((cell) => (
        <Cell>{cell}</Cell>
      ))}
    </tr>
  );
  const content = (
    <table>
      <thead>{rowOf('th', headings)}</thead>
      <tbody>{rows.map((cells) => rowOf('td', cells))}</tbody>
    </table>
  );
  return card(rows.length, countLibraries(rows), content);
}

function conflictRow([library, edges]: (typeof conflicts)[number]): ComponentChildren[] {
  const requests = [...new Set(edges.map(({ request }) => request))];
  const places = [...new Set(edges.map(({ place }) => place))];
  if (places.length > 4) places.splice(3, Infinity, `and ${places.length - 3} more`);
  return [<LibraryButton library={library} />, requests.join('\n'), <span class="muted">{places.join('\n')}</span>];
}

function duplicateRow([, versions]: (typeof duplicates)[number]): ComponentChildren[] {
  return [
    <LibraryButton library={{ ...(versions[0] as Library), version: undefined }} />,
    <span class="code muted">{versions.map(({ version }) => version ?? '?').join(', ')}</span>,
  ];
}

function licenseCard(shown: readonly Library[]): ComponentChildren {
  const uses = shown.flatMap((library) => licensesOf(library).map((name) => ({ name, library })));
  const licenses = groupBy(uses, ({ name }) => name).sort(([, a], [, b]) => b.length - a.length);
  const rows = licenses.map(([name, some]) => {
    const label = <Marked class={name === model.NO_LICENSE ? 'name warn' : 'name'} text={name} />;
    return (
      <Expandable row={[label, <span class="cell">{countLibraries(some)}</span>]}>
        {some.map(({ library }) => {
          const href = library.licenses?.find((license) => license.name === name)?.url;
          return (
            <div class="row">
              <LibraryButton library={library} /> {href && <a href={href}>Licence text</a>}
            </div>
          );
        })}
      </Expandable>
    );
  });
  return card(rows.length, count(rows.length, 'licence'), rows);
}

function failureCard([library, [node]]: (typeof failures)[number]): VNode {
  return (
    <div class="card alarm text">
      <LibraryButton library={library} />
      <p class="message code">{node?.failure}</p>
    </div>
  );
}

const unlicensed = external.filter(({ licenses }) => !licenses).length;
showPage({
  title,
  heading: [
    `${countLibraries(external)} in ${count(projects.length, 'project')}`,
    failures.length > 0 && <span class="bad">, {failures.length} unresolved</span>,
  ],
  figures: [
    { name: 'Conflicts', value: conflicts.length, tone: conflicts.length > 0 && 'warn' },
    { name: 'In several versions', value: duplicates.length, tone: duplicates.length > 0 && 'warn' },
    { name: 'Licences', value: new Set(external.filter(({ licenses }) => licenses).flatMap(licensesOf)).size },
    { name: 'Licence unknown', value: unlicensed, tone: unlicensed > 0 && 'warn' },
  ],
  searchLabel: 'Search names, versions and licences',
  checkboxLabel: 'Conflicts only',
  resultsOf(search) {
    const matches = (library: Library): boolean => {
      const names = [':', '@'].map((separator) => `${nameOf(library)}${separator}${library.version ?? ''}`);
      return (!search.isNarrowed || troubled.has(library)) && search.matches(...names, ...licensesOf(library));
    };
    const found = new Set(libraries.filter(matches));
    const isFound = (library: Library): boolean => found.has(library);
    const content = (
      <>
        <Section title="Unresolved">{failures.filter(([library]) => isFound(library)).map(failureCard)}</Section>
        <Section title="Conflicts">
          {table(['Chosen', 'Asked for', 'In'], conflicts.filter(([library]) => isFound(library)).map(conflictRow))}
        </Section>
        <Section title="In several versions">
          {table(['Library', 'Versions'], duplicates.filter(([, all]) => all.some(isFound)).map(duplicateRow))}
        </Section>
        <Section title="Licences">{licenseCard(external.filter(isFound))}</Section>
        <Section title="Tree">
          {projectTrees(new TreeFilter(search.hasWords || search.isNarrowed ? found : undefined))}
        </Section>
      </>
    );
    return [countLibraries(external.filter(isFound)), content];
  },
});
