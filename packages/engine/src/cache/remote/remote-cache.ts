import { setMaxListeners } from 'node:events';
import type { LogLevel } from '@treadle/core';
import type { EngineHost } from '../../host/engine-host.ts';
import { withoutScope } from '../../host/scope/task-scope.ts';
import { DamagedEntry } from '../entry-format.ts';
import type { LocalCache } from '../local-cache.ts';
import { CacheServer, Refusal } from './cache-server.ts';
import { describeTrouble } from './describe-trouble.ts';
import { linksOutOfOutputs } from './escaping-link.ts';
import type { RemoteConfig } from './remote-config.ts';
import { Transfers } from './transfers.ts';
import { UploadQueue } from './upload-queue.ts';
import { WaitBudget } from './wait-budget.ts';

const SILENT_WAIT_MS = 3000;

/** What became of asking for an entry. The text says why there is no answer to go by. */
export type Answer = 'hit' | 'miss' | { readonly trouble: string };

/** The remote cache as one build uses it. Nothing here throws: all trouble together costs one warning. */
export class RemoteCache {
  readonly #stop = new AbortController();
  readonly #uploads = new UploadQueue();
  readonly #pushedBy = new Map<string, string>();
  readonly #retracted = new Set<string>();
  readonly #name: string;
  #transfers: Transfers | undefined;
  #mayPush: boolean;
  #hasWarned = false;
  #offBecause: string | undefined;

  constructor(
    private readonly config: RemoteConfig,
    private readonly local: LocalCache,
    private readonly host: EngineHost,
  ) {
    // The query is left out, since it may hold a token.
    this.#name = `remote build cache at ${config.url.origin}${config.url.pathname}`;
    this.#mayPush = config.push;
    setMaxListeners(0, this.#stop.signal);
    const { offline, signal } = host.context;
    const onInterrupt = (): void => this.#turnOff('the build was interrupted.');
    if (offline) this.#turnOff('--offline was given.');
    else if (signal.aborted) onInterrupt();
    else signal.addEventListener('abort', onInterrupt, { signal: this.#stop.signal });
  }

  /** Why it is not used, as the end of a sentence. */
  get offBecause(): string | undefined {
    return this.#offBecause;
  }

  get #pushes(): boolean {
    return this.#mayPush && !this.#offBecause;
  }

  /** After a hit, the entry is in the local cache. */
  async fetch(key: string, taskPath: string): Promise<Answer> {
    try {
      return (await withoutScope(() => this.#connect().download(key, taskPath))) ? 'hit' : 'miss';
    } catch (error) {
      // Others may be sound, as when the signing key has just been changed.
      if (error instanceof DamagedEntry && !this.#offBecause) return { trouble: this.refuse(taskPath, error) };
      this.#giveUp(describeTrouble(error));
      return { trouble: this.#offBecause as string };
    }
  }

  /** Reports an entry that cannot be used, and returns why. */
  refuse(taskPath: string, error: unknown): string {
    const why = describeTrouble(error);
    this.#warn(`The entry for '${taskPath}' in the ${this.#name} was refused: ${why}`);
    return `its entry was refused, as ${why}`;
  }

  /** Starts to upload an entry of the local cache, or returns why that entry has to stay on this machine. */
  async push(key: string, taskPath: string): Promise<string | undefined> {
    const entry = this.#pushes ? await this.local.open(key, taskPath) : undefined;
    if (!entry) return undefined;
    entry.close();
    if (entry.manifest.items.some(linksOutOfOutputs)) return 'a link leads out of its outputs.';
    this.#enqueue(taskPath, async (transfers) => {
      if (this.#retracted.has(taskPath)) return;
      this.#pushedBy.set(taskPath, key);
      await transfers.upload(key);
    });
    return undefined;
  }

  /** Takes back what a task has pushed in this build. */
  retract(taskPath: string): void {
    this.#retracted.add(taskPath);
  }

  /** Waits for the uploads, and leaves no connection open. */
  async close(): Promise<void> {
    const tell = (): void =>
      this.#say('lifecycle', `Waiting for uploads to the ${this.#name}: ${this.#uploads.size} left.`);
    const timer = setInterval(tell, SILENT_WAIT_MS);
    await this.#uploads.drain();
    for (const [taskPath, key] of this.#pushedBy) {
      if (this.#retracted.has(taskPath)) this.#enqueue(taskPath, (transfers) => transfers.withdraw(key));
    }
    await this.#uploads.drain();
    clearInterval(timer);
    this.#turnOff('the build is over.');
  }

  #enqueue(taskPath: string, upload: (transfers: Transfers) => Promise<void>): void {
    const attempt = async (): Promise<void> => {
      try {
        if (this.#pushes) await upload(this.#connect());
      } catch (error) {
        if (this.#offBecause) return;
        const isTooLarge = error instanceof Refusal && error.status === 413;
        if (!isTooLarge) this.#mayPush = false;
        const what = isTooLarge ? `The outputs of '${taskPath}' were not` : 'Nothing more is';
        this.#warn(`${what} pushed to the ${this.#name}: ${describeTrouble(error)}`);
      }
    };
    withoutScope(() => this.#uploads.add(attempt));
  }

  #connect(): Transfers {
    if (this.#transfers) return this.#transfers;
    const { config, local } = this;
    const { request } = this.host;
    const { signal } = this.#stop;
    const waitBudget = new WaitBudget(config.timeoutSeconds * 1000, () =>
      this.#giveUp(
        `it kept the build waiting for ${config.timeoutSeconds} s. TREADLE_CACHE_TIMEOUT_SECONDS allows more.`,
      ),
    );
    const server = new CacheServer(config, request, waitBudget, signal);
    this.#transfers = new Transfers(server, local, request.fileSystem, config.signingKey, signal);
    return this.#transfers;
  }

  #giveUp(why: string): void {
    if (this.#offBecause) return;
    this.#warn(`The build goes on without the ${this.#name}: ${why}`);
    this.#turnOff(why);
  }

  #turnOff(why: string): void {
    this.#offBecause ??= why;
    this.#stop.abort();
    this.#transfers?.server.close();
  }

  #warn(text: string): void {
    this.#say(this.#hasWarned ? 'info' : 'warn', text);
    this.#hasWarned = true;
  }

  #say(level: LogLevel, text: string): void {
    this.host.emit({ type: 'output', level, text: `${text}\n` });
  }
}
