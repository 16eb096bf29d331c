import { join } from 'node:path';
import { type GlobCompiler, STATE_FOLDER } from '@treadle/core/host';
import { FileHasher } from '../fingerprint/file-hasher.ts';
import type { EngineFileSystem } from '../host/file-system.ts';
import { createGlobCompiler } from '../host/globs.ts';
import { FileMemory } from './file-memory.ts';
import { LastingServices } from './lasting-services.ts';

/** All that one build in a folder leaves to the next in the same process. It saves time, and changes no result. */
export class BuildMemory {
  readonly files: FileMemory;
  readonly hasher: FileHasher;
  readonly services = new LastingServices();
  readonly compileGlobs: GlobCompiler = createGlobCompiler();

  constructor(
    readonly fileSystem: EngineFileSystem,
    rootDirectory: string,
  ) {
    this.files = new FileMemory(fileSystem);
    this.hasher = new FileHasher(fileSystem, join(rootDirectory, STATE_FOLDER, 'file-hashes'));
  }

  /** Saves what a later process can use, stops the services, and returns what they threw. */
  async close(): Promise<unknown[]> {
    await this.hasher.save();
    return this.services.closeAll();
  }
}
