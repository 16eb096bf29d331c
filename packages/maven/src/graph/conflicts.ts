import type { Origin } from '@treadle/core';
import { describeModule, type ModuleVersion, moduleKey } from '../coordinates/dependency.ts';
import { Unresolvable } from '../metadata/variant.ts';
import { describeRequest, rejectsAll } from '../versions/request.ts';
import { limitsVersion } from '../versions/selector.ts';
import type { SharedCapability } from './capabilities.ts';
import type { Demand } from './demands.ts';
import { trailOf } from './traverse.ts';

const MOST_PATHS = 8;

/** Parts of the graph disagree. Its detail has the path to each of them. */
export class Conflict extends Unresolvable {
  constructor(
    message: string,
    paths: readonly string[],
    hint: string,
    readonly origin: Origin | undefined,
  ) {
    const more = paths.length > MOST_PATHS ? [`There are ${paths.length - MOST_PATHS} more.`] : [];
    super(message, [...paths.slice(0, MOST_PATHS), ...more].join('\n'), hint);
  }
}

export class VersionConflict extends Conflict {}

export function versionConflict<Files>(root: string, key: string, demands: readonly Demand<Files>[]): VersionConflict {
  // Many may ask the same, so each distinct request has its say before any is repeated.
  const texts = demands.map(({ dependency }) => describeRequest(dependency));
  const rank = (demand: Demand<Files>, index: number): number =>
    texts.indexOf(texts[index]) < index ? 2 : limitsVersion(demand.dependency) ? 0 : 1;
  const ordered = [0, 1, 2].flatMap((wanted) => demands.filter((demand, index) => rank(demand, index) === wanted));
  const paths = ordered.map(({ dependency, from }) => {
    const asked = `${key}:${describeRequest(dependency)}${dependency.kind === 'constraint' ? ' (constraint)' : ''}`;
    return [root, ...(from ? trailOf(from).steps : []), asked].join(' > ');
  });
  const origin = ordered
    .map(({ dependency, from }) => dependency.origin ?? (from && trailOf(from).origin))
    .find(Boolean);

  if (demands.some(({ dependency }) => rejectsAll(dependency))) {
    const hint = `Leave it out with exclude('${key}') on the configuration, or drop what needs it or what rejects it.`;
    return new VersionConflict(`Every version of ${key} is rejected.`, paths, hint, origin);
  }
  const hint = demands.some(({ dependency, from }) => !from && limitsVersion(dependency))
    ? `Change what the build asks, or overrule it all with force('${key}:<version>') on the configuration.`
    : `Choose the version yourself: declare '${key}:<version>!!', which overrides what your dependencies ask.`;
  return new VersionConflict(`No version of ${key} satisfies all that is asked of it.`, paths, hint, origin);
}

export function capabilityConflict<Files>(root: string, { capability, providers }: SharedCapability<Files>): Conflict {
  const modules = providers.map(({ module }) => module as ModuleVersion);
  const trails = providers.map(trailOf);
  const choices = modules.map((module) => `preferModule('${moduleKey(module)}')`);
  return new Conflict(
    `${modules.map(describeModule).join(' and ')} provide the same capability, ${capability}, so only one can be used.`,
    trails.map(({ steps }) => [root, ...steps].join(' > ')),
    `Call ${choices.join(' or ')} on the configuration, or on one that it extends, such as implementation.`,
    trails.map(({ origin }) => origin).findLast(Boolean),
  );
}
