import type { Diagnostic } from '../diagnostics/diagnostics.ts';

/** One run of javac. All paths are absolute. */
export interface Compilation {
  /** The files to compile. javac looks for no others. */
  readonly sources: readonly string[];
  readonly classpath: readonly string[];
  /** Set if the sources are a module. */
  readonly modulePath?: readonly string[];
  /** Where annotation processors and compiler plugins come from. */
  readonly processorPath: readonly string[];
  /** The folder for the classes, which must exist. */
  readonly destination: string;
  /** The folder for the sources that processors write, which must exist. */
  readonly generatedSources: string;
  readonly encoding: string;
  /** Further arguments for javac. */
  readonly options: readonly string[];
}

/** What javac made of a compilation. */
export interface CompilationResult {
  readonly success: boolean;
  readonly messages: readonly Diagnostic[];
  /** What it printed beside the messages. */
  readonly output: string;
}
