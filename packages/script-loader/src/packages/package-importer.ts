import { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { tracedEnvironment } from '@treadle/engine';
import type { PackageFinder } from './package-finder.ts';
import { type HookData, ON_BEHALF } from './resolve-hook.ts';

export type Exports = Record<string, unknown>;

/** Has Node resolve and load packages. */
export class PackageImporter {
  readonly #imported = new Map<string, Exports>();
  readonly #realEnvironment = process.env;
  /** A package's start-up runs once in a process. What it does with the environment must not be lost on later builds. */
  readonly #environment = tracedEnvironment(this.#realEnvironment, {
    onRead: (name, value) => this.#importsUnderWay > 0 && this.packages.code.trackVariable(name, value),
    onList: () => {},
    onWrite: () => this.#importsUnderWay > 0 && this.packages.code.markStale('a package set a variable'),
  });
  #importsUnderWay = 0;
  /** Hears from the hook, once that is registered. */
  #importedFiles: MessagePort | undefined;

  constructor(private readonly packages: PackageFinder) {}

  async import(file: string): Promise<Exports> {
    const known = this.#imported.get(file);
    if (known) return known;
    const isWatched = !this.packages.declaresReads(file);
    if (isWatched && this.#importsUnderWay++ === 0) process.env = this.#environment as NodeJS.ProcessEnv;
    try {
      const exports = { ...(await import(pathToFileURL(file).href)), __esModule: true };
      this.#imported.set(file, exports);
      return exports;
    } catch (error) {
      // Node remembers a failed import too.
      this.packages.code.markStale(`'${file}' could not be imported`);
      throw error;
    } finally {
      if (isWatched && --this.#importsUnderWay === 0) process.env = this.#realEnvironment;
    }
  }

  /**
   * Prepares for a package that the CLI does not bring. Node would give it the core beside it, or none at all.
   * The hook costs a thread, so builds that use only bundled plugins go without.
   */
  registerHook(): void {
    if (this.#importedFiles) return;
    const { port1, port2 } = new MessageChannel();
    const data: HookData = { importedFiles: port2, cliUrl: this.packages.cliUrl };
    register('./resolve-hook.js', import.meta.url, { data, transferList: [port2] });
    this.#importedFiles = port1;
  }

  /** The file that Node would give an ES module in the importer's place. It need not exist. */
  resolve(specifier: string, importer: string): string {
    this.registerHook();
    return fileURLToPath(import.meta.resolve(ON_BEHALF + JSON.stringify([specifier, pathToFileURL(importer)])));
  }

  /** The files that packages have imported since the last call. */
  *takeImportedFiles(): Generator<string> {
    for (;;) {
      const received = this.#importedFiles && receiveMessageOnPort(this.#importedFiles);
      if (!received) return;
      yield fileURLToPath(received.message);
    }
  }
}
