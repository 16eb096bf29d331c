import { join } from 'node:path';
import { type GlobCompiler, STATE_FOLDER } from '@treadle/core/host';
import { FileHasher } from '../files/file-hasher.ts';
import { FileMemory } from '../files/file-memory.ts';
import { createGlobCompiler } from '../files/globs.ts';
import type { ReadRecord } from '../files/reads/read-record.ts';
import { tracedFileSystem } from '../files/reads/traced-file-system.ts';
import type { EngineFileSystem } from '../system/file-system.ts';
import { LastingServices } from './lasting-services.ts';

/** All that one build in a folder leaves to the next in the same process. It saves time, and changes no result. */
export class BuildMemory {
  readonly files: FileMemory;
  readonly hasher: FileHasher;
  readonly services = new LastingServices();
  readonly compileGlobs: GlobCompiler = createGlobCompiler();
  /** The port for builds to use. */
  readonly fileSystem: EngineFileSystem;
  /** Told of all that the running build reads, if anyone wants to know. */
  record: ReadRecord | undefined;

  constructor(
    readonly untraced: EngineFileSystem,
    rootDirectory: string,
  ) {
    const fileSystem = tracedFileSystem(untraced, () => (this.record?.unverifiable ? undefined : this.record));
    this.fileSystem = fileSystem;
    this.files = new FileMemory(fileSystem);
    this.hasher = new FileHasher(fileSystem, join(rootDirectory, STATE_FOLDER, 'file-hashes'));
  }

  /** Saves what a later process can use, stops the services, and returns what they threw. */
  async close(): Promise<unknown[]> {
    await this.hasher.save();
    return this.services.closeAll();
  }
}
