import { isFixed } from '../versions/selector.ts';
import { type Component, describeNeed, drawBranches, type GraphView, type Need } from './graph-view.ts';

/** For each module whose `group:name:version` contains `text`: why it has its version, and who asks for it. */
export function dependencyInsight({ components }: GraphView, text: string): string[] {
  return components
    .filter((component) => titleOf(component).includes(text))
    .flatMap((component) => {
      const requests = [...new Set(component.neededBy.map(({ requested }) => requested))];
      const askers = requests.flatMap((requested) => [
        describeNeed({ to: component, requested }),
        ...drawAskers(
          component.neededBy.filter((need) => need.requested === requested),
          new Set([component]),
        ),
        '',
      ]);
      const why =
        component.failure ??
        reasonFor(
          component,
          requests.filter((request) => request !== undefined),
        );
      return [titleOf(component), ...why.split('\n').map((line) => `  ${line}`), '', ...askers];
    });
}

function titleOf({ name, version }: Component): string {
  return version ? `${name}:${version}` : name;
}

function reasonFor({ version, isForced, neededBy }: Component, requests: readonly string[]): string {
  if (version === undefined) return 'It is a project of this build.';
  if (isForced) return 'The build forces this version.';
  const strict = neededBy.find(({ requested }) => requested?.includes('!!'));
  if (strict) return `${titleOf(strict.from)} asks strictly for ${strict.requested?.split('!!')[0]}.`;
  const winners = neededBy.filter(({ requested }) => requested === version);
  const byConstraint = winners.length > 0 && winners.every(({ isConstraint }) => isConstraint);
  const source = byConstraint ? ` It comes from a constraint of ${titleOf((winners[0] as Need).from)}.` : '';
  if (winners.length === 0 && !requests.every(isFixed))
    return `It is the highest published version for ${requests.join(', ')}.`;
  return (
    (requests.length > 1 ? `It is the highest of ${requests.join(', ')}.` : 'It is the only version asked for.') +
    source
  );
}

function drawAskers(needs: readonly Need[], expanded: Set<Component>): string[] {
  return drawBranches(
    needs.map(({ from, isConstraint }) => {
      const title = `${titleOf(from)}${isConstraint ? ' (c)' : ''}`;
      const dependents = from.neededBy.filter((need) => !need.isConstraint);
      if (expanded.has(from)) return [`${title}${dependents.length > 0 ? ' (*)' : ''}`];
      expanded.add(from);
      return [title, ...drawAskers(dependents, expanded)];
    }),
  );
}
