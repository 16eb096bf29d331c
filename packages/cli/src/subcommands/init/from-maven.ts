import { withBareProject } from '@treadle/engine/bare-project';
import { importMavenBuild } from '@treadle/importers/maven';
import type { Invocation } from '../../command/invocation.ts';
import { requestToLook } from '../../command/outline.ts';
import type { Draft } from './template.ts';

/** Translates the Maven build in `root`. */
export async function draftFromMaven({ commandLine, options, runtime }: Invocation, root: string): Promise<Draft> {
  const request = requestToLook(runtime, { rootDirectory: root, currentDirectory: root }, commandLine.options);
  const { name, files, buildFolders, leftOut } = await withBareProject(
    request,
    (event) => event.type === 'output' && event.level !== 'info' && console.error(event.text.trimEnd()),
    (project) => importMavenBuild(project, options.name),
  );
  const list = ['Not carried over:', ...leftOut.map((line) => `  ${line}`)];
  return {
    name,
    files: () => files,
    ignored: buildFolders.filter((folder) => !/^([^/]+\/)?build$/.test(folder)).map((folder) => `/${folder}/`),
    remarks: leftOut.length > 0 ? list.join('\n') : 'Every plugin and setting was carried over.',
    firstTasks: ['build'],
  };
}
