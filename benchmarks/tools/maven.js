import { join } from 'node:path';
import { javaBuild } from '../generators/java-build.js';
import { mavenPoms } from '../generators/maven-poms.js';
import { isOnPath, run } from '../system/commands.js';
import { remove, writeFiles } from '../system/files.js';

// The same work as `jar` in the other tools: `package` would also load and run the test plugins.
const JAR = ['mvn', '--batch-mode', '--quiet', '--threads', '1C', 'compile', 'jar:jar'];

/**
 * Maven keeps the user's settings and local repository, which only its plugins are added to.
 *
 * @param {import('./tool.js').ToolContext} context
 * @returns {import('./tool.js').Tool}
 */
export function maven({ home }) {
  return {
    name: 'maven',
    title: 'Maven',
    folders: { outputs: 'target', jars: 'target' },
    scripts: mavenPoms,
    async install() {
      if (!isOnPath('mvn')) throw new Error('mvn is not on the PATH.');
      await downloadPlugins(join(home, 'priming'));
      return /Apache Maven ([\w.-]+)/.exec((await run(['mvn', '--batch-mode', '--version'])).output)[1];
    },
    build: (cwd) => run([...JAR, '--offline'], { cwd }),
  };
}

/** A build of one class needs the same plugins as a large one. */
async function downloadPlugins(folder) {
  const build = javaBuild('priming', 1, 1);
  remove(folder);
  writeFiles(folder, [...build.sources(), ...mavenPoms(build)]);
  await run(JAR, { cwd: folder });
}
