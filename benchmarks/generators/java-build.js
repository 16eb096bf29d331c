import { javaClass, REVISION_LITERAL } from './java-class.js';
import { projectTree } from './tree.js';

/**
 * @param {string} name
 * @param {number} projectCount
 * @param {number} classCount In each project.
 * @returns {import('../builds.js').Build}
 */
export function javaBuild(name, projectCount, classCount) {
  const projects = projectTree(projectCount, 'libs');
  return {
    name,
    kind: 'java',
    projects,
    // Neither a leaf nor the class that all others use: a few classes of its own project and of each child use it.
    editSite: { className: `bench/p0/Series${Math.floor(classCount / 5)}`, literal: REVISION_LITERAL },
    *sources() {
      for (const [position, project] of projects.entries()) {
        for (let index = 0; index < classCount; index++) {
          const packageName = `bench.${project.name}`;
          const seed = position * classCount + index;
          yield [
            `${project.folder}/src/main/java/bench/${project.name}/Series${index}.java`,
            javaClass({ packageName, name: `Series${index}`, seed, uses: usedClasses(project, index) }),
          ];
        }
      }
    },
  };
}

/** Up to three earlier classes of the same project, and the namesake in the parent project. */
function usedClasses({ name, parent }, index) {
  const earlier = index === 0 ? [] : [3, 4, 5].map((divisor) => Math.floor((index - 1) / divisor));
  const own = [...new Set(earlier)].map((other) => `bench.${name}.Series${other}`);
  return parent ? [...own, `bench.${parent}.Series${index}`] : own;
}
