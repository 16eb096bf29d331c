import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { makeStateDirectory } from '../files/state-file.ts';
import type { EngineFileSystem } from '../system/file-system.ts';
import { hashText } from '../system/hash.ts';
import { isAlive, processSpace, startOf } from '../system/process-identity.ts';

const CLAIM = /^v1\.([0-9a-f]{12})\.([1-9]\d*)\.(\d+)\.[0-9a-f]+$/;
const HEARTBEAT_MS = 2000;
const SILENCE_OF_THE_DEAD_MS = 30_000;
const SILENCE_OF_A_REUSED_ID_MS = 600_000;

/**
 * Makes builds in one tree take turns. A build writes a claim under a name of its own, and has the lock if it then
 * finds no other live claim. No name is used twice, so removing a dead claim can never remove a live one.
 */
export class BuildLock {
  readonly #directory: string;
  readonly #claims = new Set<string>();
  /** Where the ids of this machine's processes mean something. */
  readonly #space = Buffer.from(hashText(processSpace(['pid'])), 'base64url').toString('hex', 0, 6);
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(
    private readonly fileSystem: EngineFileSystem,
    private readonly stateDirectory: string,
  ) {
    this.#directory = join(stateDirectory, 'locks');
  }

  async acquire(signal: AbortSignal, say: (text: string) => void): Promise<void> {
    let announced: string | undefined;
    for (;;) {
      await this.#claim(process.pid);
      const holder = await this.#findHolder();
      if (holder === undefined) break;
      await this.release();
      if (holder !== announced) say(`Waiting for another build in this folder to finish (process ${holder}).`);
      announced = holder;
      // A random pause keeps two builds that start together from backing off in step.
      await delay(30 + Math.random() * 70, undefined, { signal });
    }
    const ignoreFile = join(this.stateDirectory, '.gitignore');
    if (!(await this.fileSystem.lstat(ignoreFile))) await this.fileSystem.write(ignoreFile, '*\n');
    this.#heartbeat = setInterval(() => {
      for (const claim of this.#claims) this.fileSystem.touch(claim).catch(() => {});
    }, HEARTBEAT_MS).unref();
  }

  /** Lets a child hold the lock too. If this process is killed, the next build waits until the child has ended. */
  async shareWith(pid: number): Promise<() => Promise<void>> {
    const claim = await this.#claim(pid).catch(() => undefined);
    return async () => {
      if (claim && this.#claims.delete(claim)) await this.fileSystem.remove(claim);
    };
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    const claims = [...this.#claims];
    this.#claims.clear();
    await Promise.all(claims.map((claim) => this.fileSystem.remove(claim).catch(() => {})));
  }

  async #claim(pid: number): Promise<string> {
    const claim = join(this.#directory, `v1.${this.#space}.${pid}.${startOf(pid)}.${randomBytes(6).toString('hex')}`);
    await makeStateDirectory(this.fileSystem, this.#directory);
    // Noted first, so that a claim whose writing fails halfway is released too.
    this.#claims.add(claim);
    await this.fileSystem.write(claim, '');
    return claim;
  }

  async #findHolder(): Promise<string | undefined> {
    for (const name of await this.fileSystem.list(this.#directory)) {
      const claim = join(this.#directory, name);
      if (this.#claims.has(claim)) continue;
      const [, space, pid, start] = CLAIM.exec(name) ?? [];
      const silence = Date.now() - ((await this.fileSystem.lstat(claim))?.changedAt ?? 0);
      // A process on another machine cannot be asked, and without a start time its id may have been used again.
      const isLive =
        space === this.#space
          ? isAlive(Number(pid), start as string) && (start !== '0' || silence < SILENCE_OF_A_REUSED_ID_MS)
          : space !== undefined && silence < SILENCE_OF_THE_DEAD_MS;
      if (isLive) return pid;
      await this.fileSystem.remove(claim);
    }
    return undefined;
  }
}
