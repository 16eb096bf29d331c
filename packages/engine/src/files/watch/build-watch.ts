import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Task } from '@treadle/core';
import { isWithin } from '@treadle/core';
import type { FileRoot } from '@treadle/core/host';
import { knownOutputsOf } from '../../model/task-outputs.ts';
import type { EngineFileSystem } from '../../system/file-system.ts';
import { hashText } from '../../system/hash.ts';
import { below } from '../../system/paths.ts';
import type { FileHasher } from '../file-hasher.ts';
import type { FileMemory } from '../file-memory.ts';
import { MISSING, stateOfEntry } from '../file-state.ts';
import { listRoot } from '../listing.ts';
import { FolderWatcher } from './folder-watcher.ts';

const POLL_MS = 1500;
/** An editor's save is several steps, and a checkout is many files. */
const QUIET_MS = 60;

/** The state of each thing under its path or description. */
type States = Map<string, string>;

interface Subject {
  /** It is brought up to date with what the build itself writes. */
  readonly first: Promise<States>;
  look(): Promise<States>;
}

/**
 * Learns what one build reads, and waits for any of it to change. Contents decide, and not events: so a save by rename
 * counts, while the build's own writes and an editor's scratch files do not. A look reads only the files whose status
 * has changed, as it goes through the same memory as the build.
 */
export class BuildWatch {
  readonly #subjects = new Map<string, Subject>();
  readonly #watcher = new FolderWatcher();
  readonly #running = new Set<Task>();
  /** The outputs that tasks may have written since the last look. */
  #written: string[] = [];
  #taskEvents = 0;
  #isOver = false;
  readonly #polling = setInterval(() => this.#watcher.wake(), POLL_MS).unref();

  constructor(
    private readonly memory: { readonly files: FileMemory; readonly hasher: FileHasher },
    private readonly root: string,
  ) {}

  /** Watches whatever `look` describes. Call it before the build reads that, so that no change can slip between. */
  async add(name: string, folders: readonly string[], look: () => Promise<string>): Promise<void> {
    await this.#add(name, async () => new Map([[name, await look().catch(String)]]));
    for (const folder of folders) this.#watcher.add(folder);
  }

  /** Watches a file that is read now. */
  addFile(path: string): void {
    const look = async (files: EngineFileSystem): Promise<States> => {
      const content = files.readNow(path);
      return new Map([[path, content ? hashText(content) : MISSING]]);
    };
    // The first look is taken at once, before this returns.
    void this.#add(path, async () => new Map(await this.memory.files.remember(`watch\0${path}`, [], look)));
    this.#watcher.add(dirname(path));
  }

  async addInput(root: FileRoot): Promise<void> {
    await this.#add(`${root.path}\0${root.filters.map(({ key }) => key).join()}`, async () => {
      const { status, entries } = await listRoot(root, this.memory.files);
      this.#watcher.add(status?.kind === 'directory' ? root.path : dirname(root.path));
      const states: States = new Map(status ? [[root.path, status.kind]] : []);
      for (const entry of entries) {
        if (entry.status.kind === 'directory') this.#watcher.add(entry.path);
        states.set(entry.path, await stateOfEntry(entry, this.memory.hasher));
      }
      return states;
    });
  }

  startTask(task: Task): void {
    this.#running.add(task);
    this.#taskEvents++;
  }

  finishTask(task: Task): void {
    this.#running.delete(task);
    this.#written.push(...knownOutputsOf(task));
    this.#taskEvents++;
  }

  /** For what the command itself writes, which must not start the next build. */
  noteWritten(path: string): void {
    this.#written.push(path);
    this.#taskEvents++;
  }

  finishBuild(): void {
    this.#isOver = true;
    // Not before: while the build runs, the watch must not pass for work that an action has left behind.
    this.#polling.ref();
    this.#watcher.wake();
  }

  /** Says what has changed, once the build is over or may be cut short. It is `undefined` if aborted. */
  async nextChange(signal: AbortSignal): Promise<string | undefined> {
    try {
      for (;;) {
        await this.#watcher.wait(signal);
        await delay(QUIET_MS, undefined, { signal, ref: false });
        const mayRestart = this.#running.size > 0 && [...this.#running].every((task) => task.restartsOnChange);
        const change = this.#isOver || mayRestart ? await this.#findChange() : undefined;
        if (change) return isWithin(this.root, change) ? `'${below(this.root, change)}'` : change;
      }
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      clearInterval(this.#polling);
      this.#watcher.close();
    }
  }

  async #add(key: string, look: () => Promise<States>): Promise<void> {
    // What cannot be read now has failed the build, and counts as changed when it can.
    const safely = (): Promise<States> =>
      look().catch((error) => new Map([[key.split('\0', 1)[0] as string, String(error)]]));
    if (!this.#subjects.has(key)) this.#subjects.set(key, { first: safely(), look: safely });
    await this.#subjects.get(key)?.first;
  }

  async #findChange(): Promise<string | undefined> {
    this.memory.files.expire();
    const [written, taskEvents] = [[...this.#written], this.#taskEvents];
    let change: string | undefined;
    for (const { first, look } of [...this.#subjects.values()]) {
      const [before, now] = [await first, await look()];
      if (taskEvents !== this.#taskEvents) return undefined;
      for (const name of new Set([...now.keys(), ...before.keys()])) {
        const state = now.get(name);
        if (state === before.get(name)) continue;
        if (!written.some((output) => isWithin(output, name) || isWithin(name, output))) change ??= name;
        else if (state === undefined) before.delete(name);
        else before.set(name, state);
      }
    }
    this.#written = [];
    return change;
  }
}
