import { join } from 'node:path';

/** @typedef {ReturnType<typeof layoutOf>} Layout */

/** @param {string} root */
export function layoutOf(root) {
  return {
    homes: join(root, 'homes'),
    installs: join(root, 'installs'),
    floorClasses: join(root, 'floor-classes'),
    /** Each tool has its own copy of each build. */
    copyOf: (build, toolName) => join(root, toolName, build.name),
  };
}
