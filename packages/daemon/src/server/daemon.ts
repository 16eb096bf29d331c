import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs, { existsSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { STATE_FOLDER } from '@treadle/core/host';
import { BuildMemory, BuildSeries, createFileSystem } from '@treadle/engine';
import { attempt } from '@treadle/engine/system';
import { Channel, type Hello, type ToClient, type ToDaemon } from '../protocol.ts';
import { type DaemonFiles, type DaemonRecord, RECORD_FORMAT } from '../registry.ts';
import { ClientSession, type DaemonState, type EarlyCheck } from './client-session.ts';
import { CommandStartWatcher } from './command-start-watcher.ts';
import type { DaemonHost } from './host.ts';

const IDLE_MS = Number(process.env.TREADLE_DAEMON_IDLE_SECONDS) * 1000 || 3 * 60 * 60 * 1000;
/** For one that was started only because the build's first daemon was busy. */
const SPARE_IDLE_MS = Math.min(IDLE_MS, 5 * 60 * 1000);
const TICK_MS = 1000;
const TICKS_PER_CODE_CHECK = 60;

/** Serves the builds of one root folder, one at a time. */
export class Daemon {
  readonly #server: Server = createServer((socket) => this.#accept(socket));
  readonly #token = randomUUID();
  readonly #state: DaemonState;
  readonly #startWatcher: CommandStartWatcher;
  #earlyCheck: EarlyCheck | undefined;
  #session: ClientSession | undefined;
  #served: Promise<void> = Promise.resolve();
  #prepared: Promise<void> = Promise.resolve();
  #idleSince = performance.now();
  #ticks = 0;
  #isShuttingDown = false;

  constructor(
    private readonly host: DaemonHost,
    private readonly files: DaemonFiles,
    private readonly root: string,
    startFileName: string,
  ) {
    const memory = new BuildMemory(createFileSystem(fs), root);
    this.#state = { host, root, memory, series: new BuildSeries(memory) };
    this.#startWatcher = new CommandStartWatcher(join(files.registry.folder, startFileName), () => {
      if (!this.#session) this.#earlyCheck = this.#checkEarly();
    });
  }

  async listen(): Promise<void> {
    const { files, root } = this;
    await once(
      files.withAddress((path) => this.#server.listen({ path })),
      'listening',
    );
    const record: DaemonRecord = {
      format: RECORD_FORMAT,
      pid: process.pid,
      root,
      space: files.registry.space,
      token: this.#token,
    };
    writeFileSync(files.path('busy'), JSON.stringify(record), { mode: 0o600 });
    renameSync(files.path('busy'), files.path('json'));
    for (const signal of this.host.stoppingSignals) process.on(signal, () => this.#shutDown());
    process.on('exit', () => files.remove()).on('exit', () => this.#startWatcher.remove());
    this.#startWatcher.install();
    setInterval(() => this.#tick(), TICK_MS).unref();
  }

  #accept(socket: Socket): void {
    // 'close' follows, and says all that matters.
    socket.on('error', () => {});
    const channel = new Channel<ToClient, ToDaemon, Socket>(socket.unref());
    channel.onMessage = async (message) => {
      if (message.type !== 'hello' || message.token !== this.#token) return void socket.destroy();
      channel.onMessage = () => {};
      // The last client may have left a moment before its build is tidied away.
      if (this.#session?.isEnding) await this.#served;
      if (this.#session || this.#isShuttingDown) return channel.send({ type: 'busy' });
      if (!socket.destroyed) this.#served = this.#serve(new ClientSession(channel), message);
    };
  }

  async #serve(session: ClientSession, { pid, ageMs }: Hello): Promise<void> {
    const { files } = this;
    this.#session = session;
    attempt(() => writeFileSync(files.path('busy'), String(pid)));
    // A check that began after the command did has seen all that was written before that.
    const early =
      this.#earlyCheck && performance.now() - this.#earlyCheck.begunAt < ageMs ? this.#earlyCheck : undefined;
    this.#earlyCheck = undefined;
    const checkEarly = (): EarlyCheck => early ?? this.#checkEarly();
    const isReusable = await session.serve(this.#state, checkEarly, async () => {
      await this.#prepared;
      // Nothing of the daemon's own may keep the process alive now, or a promise that never settles would go unnoticed.
      this.#server.unref();
    });
    this.#server.ref();
    if (!isReusable) this.#removeRecord();
    await session.end();
    attempt(() => rmSync(files.path('busy')));
    for (const stream of ['out', 'err'] as const) attempt(() => truncateSync(files.path(stream)));
    this.#session = undefined;
    this.#idleSince = performance.now();
    if (!isReusable) this.#shutDown();
    else this.#prepared = this.#prepared.then(() => this.#prepareNext());
  }

  #checkEarly(): EarlyCheck {
    return {
      begunAt: performance.now(),
      idleCheck: this.#state.series.lookAhead(),
      isOutdated: this.host.code.hasChanged(),
    };
  }

  /** The process still has the last client's folder and variables. */
  async #prepareNext(): Promise<void> {
    if (!this.#isShuttingDown) await this.#state.series.prepareNext();
    attempt(() => process.chdir(this.files.registry.folder));
  }

  #tick(): void {
    const { files, root } = this;
    if (!existsSync(root)) this.#shutDown();
    if (this.#session) return;
    const idleFor = performance.now() - this.#idleSince;
    const isSpare = (): boolean => files.registry.list(files.name.split('-')[0])[0]?.name !== files.name;
    const isOutdated = ++this.#ticks % TICKS_PER_CODE_CHECK === 0 && this.host.code.hasChanged();
    if (!existsSync(files.path('json')) || idleFor > IDLE_MS || (idleFor > SPARE_IDLE_MS && isSpare()) || isOutdated) {
      this.#shutDown();
    } else if (idleFor > TICK_MS) {
      this.#startWatcher.install();
      void this.#saveHashes();
    }
  }

  /** Between builds, a folder that the user has deleted must not come back. */
  async #saveHashes(): Promise<void> {
    await this.#prepared;
    if (existsSync(join(this.root, STATE_FOLDER))) await this.#state.memory.hasher.save();
  }

  #removeRecord(): void {
    attempt(() => rmSync(this.files.path('json')));
  }

  #shutDown(): void {
    if (this.#isShuttingDown) return;
    this.#isShuttingDown = true;
    this.#session?.interrupt();
    void this.#served
      .then(() => Promise.all([this.#saveHashes(), this.#state.memory.services.closeAll()]))
      .finally(() => process.exit());
  }
}
