/** One module on a runtime class path. */
export interface Entry {
  readonly version: string;
  readonly files: string[];
  /** The `group:name` of each module that brings it in. Maven knows only the nearest. */
  readonly parents: readonly string[];
}

/** What one tool resolved, by `group:name`. */
export interface Side {
  readonly modules: ReadonlyMap<string, Entry>;
  readonly fileCount: number;
}

export function sideOf(modules: ReadonlyMap<string, Entry>): Side {
  return { modules, fileCount: [...modules.values()].reduce((count, { files }) => count + files.length, 0) };
}
