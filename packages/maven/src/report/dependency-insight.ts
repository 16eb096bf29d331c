import { describeRejected } from '../versions/request.ts';
import { isFixedVersion, matches } from '../versions/selector.ts';
import { type Component, describeNeed, drawBranches, type GraphView, type Need } from './graph-view.ts';

/** For each module whose `group:name:version` contains `text`: why it has its version, and who asks for it. */
export function dependencyInsight({ components }: GraphView, text: string): string[] {
  return components
    .filter((component) =>
      [titleOf(component), ...component.neededBy.map(({ name }) => name)].some((name) => name.includes(text)),
    )
    .flatMap((component) => {
      const askers = [...new Set(component.neededBy.map(describeNeed))].flatMap((heading) => [
        heading,
        ...drawAskers(
          component.neededBy.filter((need) => describeNeed(need) === heading),
          new Set([component]),
        ),
        '',
      ]);
      const why = component.failure?.split('\n') ?? reasonsFor(component);
      return [titleOf(component), ...why.map((line) => `  ${line}`), '', ...askers];
    });
}

function titleOf({ name, version }: Component): string {
  return version ? `${name}:${version}` : name;
}

function reasonsFor({ name, version, isForced, neededBy }: Component): string[] {
  if (version === undefined) return ['It is a project of this build.'];
  const replaced = new Set(neededBy.map((need) => need.name).filter((asked) => asked !== name));
  const replacements = [...replaced].map((other) => `The build prefers it to ${other}, which has the same capability.`);
  if (isForced) return ['The build forces this version.', ...replacements];

  const own = neededBy.filter((need) => need.name === name);
  const counted = own.filter(({ isOverridden }) => !isOverridden);
  const limits = counted.flatMap(({ from, request }) => [
    ...(request.isStrict ? [`${titleOf(from)} asks strictly for ${request.version}.`] : []),
    ...(request.rejected?.length ? [`${titleOf(from)} rejects ${describeRejected(request)}.`] : []),
  ]);
  const overridden = new Set(own.filter(({ isOverridden }) => isOverridden).map(({ from }) => titleOf(from)));
  const isPinned = counted.some(({ request }) => request.isStrict && request.version === version);
  return [
    ...(isPinned ? [] : choiceOf(version, counted)),
    ...new Set(limits),
    ...(overridden.size > 0 ? [`That overrides what is asked by ${[...overridden].join(', ')}.`] : []),
    ...replacements,
  ];
}

function choiceOf(version: string, needs: readonly Need[]): string[] {
  const requests = [...new Set(needs.flatMap(({ request }) => request.version ?? []))];
  const winners = needs.filter(({ request }) => request.version === version);
  if (winners.length === 0) {
    const preferrer = needs.find(({ request }) => request.preferred && matches(request.preferred, version));
    if (preferrer) return [`${titleOf(preferrer.from)} prefers ${preferrer.request.preferred}.`];
    const isLimited = needs.some(({ request }) => request.rejected?.length);
    if (!requests.every(isFixedVersion))
      return [
        `It is the highest published version for ${requests.join(', ')}${isLimited ? ' that is not rejected' : ''}.`,
      ];
    if (requests.length === 0) return [];
  }
  const byConstraint = winners.length > 0 && winners.every(({ isConstraint }) => isConstraint);
  const source = byConstraint ? ` It comes from a constraint of ${titleOf((winners[0] as Need).from)}.` : '';
  return [
    (requests.length > 1 ? `It is the highest of ${requests.join(', ')}.` : 'It is the only version asked for.') +
      source,
  ];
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
