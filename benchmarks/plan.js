import { builds } from './builds.js';

/**
 * One build, with the cases to measure on it and the tools that take part in any of them.
 *
 * @typedef {object} Step
 * @property {import('./builds.js').Build} build
 * @property {import('./cases.js').Case[]} cases
 * @property {import('./tools/tool.js').Tool[]} tools
 */

/**
 * @param {import('./cases.js').Case[]} cases
 * @param {import('./tools/tool.js').Tool[]} tools
 * @returns {Step[]}
 */
export function plan(cases, tools) {
  return Object.values(builds)
    .map((build) => {
      const own = cases.filter((each) => each.build === build);
      return { build, cases: own, tools: tools.filter(({ name }) => own.some((each) => each.tools.includes(name))) };
    })
    .filter((step) => step.tools.length > 0);
}
