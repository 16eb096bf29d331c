import { type FileSource, isProvider, type Project } from '@treadle/core';
import { AbstractArchiveTask } from '@treadle/plugin-archive';
import { type Coordinates, cannotPublish, checkId } from './coordinates.ts';

/** A file to publish, as it is declared. */
export interface Artifact {
  readonly source: FileSource;
  readonly classifier?: string;
  readonly extension?: string;
}

export interface PublishedFile {
  readonly path: string;
  /** Empty for the main file and the metadata. */
  readonly classifier: string;
  readonly extension: string;
}

export function fileNameOf({ name, version }: Coordinates, { classifier, extension }: PublishedFile): string {
  return `${[name, version, classifier].filter(Boolean).join('-')}.${extension}`;
}

/** Where the file is or will be, and what the repository calls it. */
export async function locate(project: Project, artifact: Artifact): Promise<PublishedFile> {
  const { source } = artifact;
  const [file, ...others] = await project.files(source).files();
  if (!file || others.length > 0) {
    const reason = `one of its artifacts stands for ${file ? others.length + 1 : 'no'} files`;
    throw cannotPublish(project, reason, 'Give artifact(…) exactly one file, or a task that writes one.');
  }
  const task = isProvider(source) ? source.get() : source;
  const archive = task instanceof AbstractArchiveTask ? task : undefined;
  const classifier = artifact.classifier ?? archive?.archiveClassifier.orUndefined() ?? '';
  const ending = /\.((?:tar\.)?[^.]+)$/.exec(file.name)?.[1];
  const extension = artifact.extension ?? archive?.archiveExtension.orUndefined() ?? ending;
  if (!extension) {
    throw cannotPublish(project, `'${file.name}' has no extension`, 'Give one, as in artifact(file, { extension }).');
  }
  checkId(project, 'extension', extension);
  if (classifier) checkId(project, 'classifier', classifier);
  return { path: file.path, classifier, extension };
}

/** Each must be there, and have a name of its own. */
export async function checkFiles(
  project: Project,
  module: Coordinates,
  files: readonly PublishedFile[],
): Promise<void> {
  const names = files.map((file) => fileNameOf(module, file));
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) {
    const hint = 'Give each a classifier of its own, as in artifact(file, { classifier }).';
    throw cannotPublish(project, `two of its files would be '${repeated}'`, hint);
  }
  for (const { path } of files) {
    if ((await project.context.fileSystem.stat(path))?.kind === 'file') continue;
    throw cannotPublish(
      project,
      `there is no file '${path}'`,
      'If a task writes it, publish that task, and let it run.',
    );
  }
}
