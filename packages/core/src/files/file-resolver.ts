import { describeValue } from '../problems/describe-value.ts';
import { BuildError } from '../problems/problem.ts';
import type { FileSystem } from './file-system.ts';
import { Location } from './location.ts';

/** Compiles globs into a test for relative paths with `/` as their separator. */
export type GlobCompiler = (patterns: readonly string[]) => (relativePath: string) => boolean;

/** Turns what users write for a file into a location, taking strings as relative to one project's folder. */
export class FileResolver {
  readonly fileSystem: FileSystem;
  readonly compileGlobs: GlobCompiler;
  readonly base: Location;

  constructor(fileSystem: FileSystem, compileGlobs: GlobCompiler, directory: string) {
    this.fileSystem = fileSystem;
    this.compileGlobs = compileGlobs;
    this.base = new Location(fileSystem, directory);
  }

  resolve(value: unknown): Location {
    if (value instanceof Location) return value;
    if (typeof value === 'string') return this.base.file(value);
    throw new BuildError({
      code: 'not-a-file',
      message: `Expected a file or a folder, but got ${describeValue(value)}.`,
      hint: "Use a path relative to the project, such as 'src/main', or a location from project.layout.",
    });
  }
}
