import type { FileSource } from '../files/file-collection.ts';
import type { RegularFile } from '../files/location.ts';

/** An input file that differs from the last successful run. */
export interface FileChange {
  readonly type: 'added' | 'changed' | 'removed';
  readonly file: RegularFile;
  /** The path below the input's folder, with `/` as its separator. */
  readonly relativePath: string;
}

/** What an action learns about its incremental inputs. */
export interface InputChanges {
  /**
   * True if only incremental inputs changed, and the outputs are as the last run left them. Otherwise the
   * earlier outputs have been removed, and every input file is reported as added.
   */
  readonly isIncremental: boolean;
  /** The changes to an input marked `@Incremental`, given as the property itself or by its name. */
  of(input: FileSource): FileChange[];
  /**
   * Names files that a tool turned out to read, or to look for in vain. They count as inputs of this result, in the
   * cache too, but imply no dependency on a task. An incremental run has to name them all again.
   */
  alsoRead(files: Iterable<string>): void;
  /** Adds a sentence to what `--why` says of the task. */
  explain(reason: string): void;
  /** Ends an incremental run. The outputs are removed and all actions run again, with `isIncremental` false. */
  startOver(reason: string): never;
}
