import { join } from 'node:path';
import type { FileSystem } from '@treadle/core';
import type { FileMemory } from '../files/file-memory.ts';
import { fileNameOf, StateFormat } from '../files/state-file.ts';
import type { Discovered, InputFingerprint } from '../model/fingerprint.ts';
import type { OutputStates } from '../model/task-outputs.ts';

/** A task's last successful run. */
export interface PastRun {
  readonly inputs: InputFingerprint;
  readonly outputs: OutputStates;
  /** Hashes of the settings and further files that the actions read, declared or not. */
  readonly discovered: Discovered;
  /** Whether `--strict` watched the actions. */
  readonly audited: boolean;
}

/** Stands in for a run whose outputs must not be trusted, and says why. */
export interface Invalidated {
  readonly invalid: string;
}

const FORMAT = new StateFormat<PastRun | Invalidated>('task-history', 1);

export class History {
  constructor(
    private readonly fileSystem: FileSystem,
    private readonly files: FileMemory,
    private readonly stateDirectory: string,
  ) {}

  async read(taskPath: string): Promise<PastRun | Invalidated | undefined> {
    return this.files.remember(`history\0${taskPath}`, [], (files) => FORMAT.read(files, this.#fileOf(taskPath)));
  }

  record(taskPath: string, run: PastRun | Invalidated): Promise<void> {
    return FORMAT.overwrite(this.fileSystem, this.#fileOf(taskPath), run);
  }

  /** Removes first: that works on a full disk too. */
  async invalidate(taskPath: string, reason: string): Promise<void> {
    await this.forget(taskPath);
    await this.record(taskPath, { invalid: reason }).catch(() => {});
  }

  forget(taskPath: string): Promise<void> {
    return this.fileSystem.remove(this.#fileOf(taskPath));
  }

  #fileOf(taskPath: string): string {
    return join(this.stateDirectory, 'history', fileNameOf(taskPath));
  }
}
