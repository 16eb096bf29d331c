import { join } from 'node:path';
import type { Task } from '@treadle/core';
import { type FileSystem, isWithin } from '@treadle/core';
import { STATE_FOLDER } from '@treadle/core/host';
import { fileNameOf, StateFormat } from '../files/state-file.ts';
import type { OutputRoot } from '../model/task-outputs.ts';
import type { PortablePaths } from '../system/paths.ts';

/** Which files a task created. Only these are ever removed as stale. */
export interface LedgerRecord {
  /** By absolute path, with the state in which the task left each, if that is known. */
  readonly created: Map<string, string | undefined>;
  /** Whether others keep files among the outputs. One that they added while the task ran passes for the task's. */
  readonly isShared?: boolean;
  /** Set while the actions run. After a crash, whatever else is under the roots is probably the task's. */
  readonly unfinished?: {
    readonly roots: readonly Pick<OutputRoot, 'kind' | 'path'>[];
    readonly others: readonly string[];
  };
}

interface StoredRecord {
  readonly created: readonly (readonly [path: string, state?: string])[];
  readonly isShared?: boolean;
  readonly unfinished?: LedgerRecord['unfinished'];
}

const FORMAT = new StateFormat<StoredRecord>('created-files', 1);

/**
 * One task's ledger. It is kept in `.treadle` and again in the project's build folder, so that deleting either
 * does not turn the task's old outputs into files that nobody may remove.
 */
export class Ledger {
  readonly #buildDirectory: string;
  readonly #primary: string;
  readonly #copy: string;
  /** The primary as JSON, once it has been read or written. */
  #inPrimary: string | undefined;

  constructor(
    task: Task,
    private readonly host: { fileSystem: FileSystem; paths: PortablePaths; stateDirectory: string },
  ) {
    this.#buildDirectory = task.project.layout.buildDirectory.get().path;
    this.#primary = join(host.stateDirectory, 'created', fileNameOf(task.path));
    this.#copy = join(this.#buildDirectory, STATE_FOLDER, fileNameOf(task.path));
  }

  isInBuildDirectory(path: string): boolean {
    // A build folder that holds the sources is not one that may be treated as disposable.
    return isWithin(this.#buildDirectory, path) && !isWithin(this.#buildDirectory, this.host.paths.root);
  }

  async read(): Promise<LedgerRecord> {
    const { paths, fileSystem } = this.host;
    const copy = await FORMAT.read(fileSystem, this.#copy);
    const primary = await FORMAT.read(fileSystem, this.#primary);
    this.#inPrimary = JSON.stringify(primary);
    const entries = [...(copy?.created ?? []), ...(primary?.created ?? [])];
    return {
      created: new Map(entries.map(([path, state]) => [paths.resolve(path), state])),
      isShared: (primary ?? copy)?.isShared,
      unfinished: convertPaths((primary ?? copy)?.unfinished, (path) => paths.resolve(path)),
    };
  }

  /** `clean` takes the copy along. For outputs that outlast it, the primary would be the only record from then on. */
  async restoreCopy(outputs: readonly OutputRoot[]): Promise<void> {
    const { fileSystem } = this.host;
    if (outputs.every(({ path }) => this.isInBuildDirectory(path)) || (await fileSystem.lstat(this.#copy))) return;
    await this.write(await this.read());
  }

  async write({ created, isShared, unfinished }: LedgerRecord): Promise<void> {
    const { paths, fileSystem } = this.host;
    const stored = {
      // The state matters only where the user's own files may be.
      created: [...created].map(([path, state]): StoredRecord['created'][number] =>
        state === undefined || this.isInBuildDirectory(path) ? [paths.of(path)] : [paths.of(path), state],
      ),
      isShared,
      unfinished: convertPaths(unfinished, (path) => paths.of(path)),
    };
    const places = [...created.keys(), ...(unfinished?.roots.map(({ path }) => path) ?? [])];
    const before = this.#inPrimary;
    this.#inPrimary = undefined;
    if (places.length === 0) {
      for (const file of [this.#copy, this.#primary]) await fileSystem.remove(file);
      return;
    }
    // Replacing a file in one step makes some file systems wait for the disk. It is enough that one record survives.
    await FORMAT[before ? 'overwrite' : 'write'](fileSystem, this.#copy, stored);
    const json = JSON.stringify(stored);
    if (json !== before || !(await fileSystem.lstat(this.#primary))) {
      // If the copy is the one that survives, deleting the build folder must not leave files without a record.
      const copySuffices = places.every((path) => this.isInBuildDirectory(path));
      await FORMAT[copySuffices ? 'overwrite' : 'write'](fileSystem, this.#primary, stored);
    }
    this.#inPrimary = json;
  }
}

function convertPaths(
  unfinished: LedgerRecord['unfinished'],
  convert: (path: string) => string,
): LedgerRecord['unfinished'] {
  return (
    unfinished && {
      roots: unfinished.roots.map(({ kind, path }) => ({ kind, path: convert(path) })),
      others: unfinished.others.map(convert),
    }
  );
}
