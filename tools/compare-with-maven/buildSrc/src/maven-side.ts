import type { Project } from '@treadle/core';
import { type Entry, type Side, sideOf } from './side.ts';

interface TreeNode {
  readonly groupId: string;
  readonly artifactId: string;
  readonly version: string;
  readonly type: string;
  readonly classifier: string;
  readonly children?: readonly TreeNode[];
}

/** Asks the real Maven. */
export async function mavenSide(project: Project, root: string): Promise<Side> {
  const [group, name, version] = root.split(':');
  const folder = project.layout.buildDirectory.dir('maven').get();
  await folder.file('pom.xml').writeText(`<project>
  <modelVersion>4.0.0</modelVersion><groupId>compare</groupId><artifactId>compare</artifactId><version>1</version>
  <dependencies><dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency></dependencies>
</project>`);
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:tree';
  const args = ['-B', '-q', goal, '-Dscope=runtime', '-DoutputType=json', '-DoutputFile=tree.json'];
  await project.exec({ command: 'mvn', args, workingDirectory: folder.path, captureOutput: true });

  const modules = new Map<string, Entry>();
  function visit(node: TreeNode, parents: string[]): void {
    const key = `${node.groupId}:${node.artifactId}`;
    const entry = modules.get(key) ?? { version: node.version, files: [], parents };
    modules.set(key, entry);
    if (node.type !== 'pom')
      entry.files.push(`${[node.artifactId, node.version, node.classifier].filter(Boolean).join('-')}.jar`);
    for (const child of node.children ?? []) visit(child, [key]);
  }
  const tree: TreeNode = JSON.parse(await folder.file('tree.json').readText());
  for (const child of tree.children ?? []) visit(child, []);
  return sideOf(modules);
}
