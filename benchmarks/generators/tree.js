const CHILDREN = 3;

/**
 * @typedef {object} Project
 * @property {string} name
 * @property {string} folder From the build's root; `.` for the only project of a build.
 * @property {string} [parent] The name of the project that this one depends on.
 */

/**
 * Projects in a dependency tree. The first is its root.
 *
 * @param {number} count
 * @param {string} container The folder that holds the projects, when there are several.
 * @returns {Project[]}
 */
export function projectTree(count, container) {
  return Array.from({ length: count }, (_, index) => ({
    name: `p${index}`,
    folder: count === 1 ? '.' : `${container}/p${index}`,
    parent: index === 0 ? undefined : `p${Math.floor((index - 1) / CHILDREN)}`,
  }));
}
