import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { run } from './process.js';

const TREE_FILE = 'tree-for-comparison.json';

/** Builds with the real Maven. `modules` has those that are not of the packaging `pom`, by their folders. */
export function buildWithMaven(root, properties) {
  const args = [
    ...['--batch-mode', '--quiet', 'package', 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:tree'],
    ...['outputType=json', `outputFile=${TREE_FILE}`, 'maven.test.failure.ignore'].map((one) => `-D${one}`),
    // Neither jar is compared, and javadoc would ask other hosts for its links.
    ...['maven.javadoc.skip', 'maven.source.skip', ...properties].map((one) => `-D${one}`),
  ];
  const env = { MAVEN_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xss16m', ...process.env };
  // On Windows Maven is a batch file, which only a shell can start.
  run('Maven', 'mvn', args, { cwd: root, env, shell: process.platform === 'win32' });

  const modules = new Map();
  for (const file of readdirSync(root, { recursive: true }).sort()) {
    const tree = basename(file) === TREE_FILE && JSON.parse(readFileSync(join(root, file), 'utf8'));
    if (tree && tree.type !== 'pom')
      modules.set(dirname(file).replaceAll(sep, '/'), { tree, target: join(root, dirname(file), 'target') });
  }
  return { modules };
}
