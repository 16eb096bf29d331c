import type { ConfigurableFileCollection, FileCollection, FileSource, Project, Provider } from '@treadle/core';

/** The folders that hold one kind of source. */
export interface SourceDirectories {
  readonly srcDirs: ConfigurableFileCollection;
  /** Adds a folder. If it is a task or a task's output, that task runs first. */
  srcDir(directory: FileSource): void;
  /** Leaves out the files that match. */
  exclude(...patterns: string[]): void;
}

/** One kind of source, as a task takes it. */
export interface Sources extends SourceDirectories {
  /** What the folders hold, without what is excluded. */
  readonly tree: Provider<FileCollection>;
}

export function createSources(project: Project, convention: string): Sources {
  const srcDirs = project.files(convention);
  const exclude: string[] = [];
  return {
    srcDirs,
    srcDir: (directory) => void srcDirs.from(directory),
    exclude: (...patterns) => void exclude.push(...patterns),
    tree: project.providers.of(() => srcDirs.matching({ exclude })),
  };
}
