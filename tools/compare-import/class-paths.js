import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, sep } from 'node:path';

const DOWNLOADS = join(process.env.TREADLE_HOME ?? join(homedir(), '.treadle'), 'maven', 'downloads');

/** Which of Maven's dependencies belong on each class path. What is optional need not be there at run time. */
const MEMBERS = {
  compileClasspath: ({ scope }) => ['compile', 'provided', 'system'].includes(scope),
  runtimeClasspath: ({ scope, optional }) => ['compile', 'runtime'].includes(scope) && String(optional) !== 'true',
  testRuntimeClasspath: () => true,
};

/** Compares them as sets of files. A module of the build counts as one, be it a jar or a folder of classes. */
export function compareClassPaths(ours, theirs, treadle, maven) {
  const nodesBelow = (parent, depth) =>
    (parent.children ?? []).flatMap((node) => [
      { ...node, parent: depth > 0 && parent },
      ...nodesBelow(node, depth + 1),
    ]);
  const nodes = nodesBelow(theirs.tree, 0).filter(({ type }) => ['jar', 'test-jar', 'bundle'].includes(type));

  function nameOfNode({ groupId, artifactId, version, classifier }) {
    const isIt = ({ tree }) => tree.groupId === groupId && tree.artifactId === artifactId && tree.version === version;
    const [folder] = [...maven.modules].find(([, module]) => isIt(module)) ?? [];
    if (folder) return `${classifier || 'classes'} of ${folder}`;
    return `${[artifactId, version, classifier].filter(Boolean).join('-')}.jar`;
  }
  function nameOfPath(path) {
    const [folder] = [...treadle.projects].find(([, { build }]) => path.startsWith(build + sep)) ?? [];
    return folder ? `${/(-tests\.jar|[/\\]test)$/.test(path) ? 'tests' : 'classes'} of ${folder}` : basename(path);
  }

  const differences = [];
  let count = 0;
  for (const [name, isMember] of Object.entries(MEMBERS)) {
    const wanted = new Map(nodes.filter(isMember).map((node) => [nameOfNode(node), node]));
    const found = new Set(ours[name].map(nameOfPath));
    count += wanted.size;
    const mayBeThere = new Set(nodes.filter((node) => isMember({ ...node, optional: false })).map(nameOfNode));
    // The tree has no path for a dependency of the scope 'system', so any further file stands for it.
    const extras = [...found].filter((file) => !mayBeThere.has(file));
    for (const [file, node] of wanted) {
      if (found.has(file) || (node.scope === 'system' && extras.shift())) continue;
      const isByMetadata = name !== 'compileClasspath' && node.parent && hasGradleMetadata(node.parent);
      const reason = isByMetadata && `the Gradle metadata of ${node.parent.artifactId} does not ask for it at run time`;
      differences.push({ text: `${name} lacks ${file}`, reason });
    }
    differences.push(...extras.map((file) => ({ text: `${name} also has ${file}` })));
  }
  return { summary: `${count} class path entries`, differences };
}

function hasGradleMetadata({ groupId, artifactId, version }) {
  const path = join(...groupId.split('.'), artifactId, version, `${artifactId}-${version}.module`);
  return readdirSync(DOWNLOADS).some((repository) => existsSync(join(DOWNLOADS, repository, path)));
}
