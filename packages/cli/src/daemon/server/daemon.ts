import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { STATE_FOLDER } from '@treadle/core/host';
import { BuildSeries } from '@treadle/engine';
import { createMemory } from '../../command/build-once.ts';
import { hasCodeChanged } from '../../scripts/loaded-code.ts';
import { STOPPING_SIGNALS } from '../../stopping-signals.ts';
import { Channel, type Hello, type ToClient, type ToDaemon } from '../protocol.ts';
import { attempt, type DaemonFiles, type DaemonRecord, listDaemons, processSpace, RECORD_FORMAT } from '../registry.ts';
import { Doorbell } from './doorbell.ts';
import { type Holdings, type Outlook, Visit } from './visit.ts';

const IDLE_MS = Number(process.env.TREADLE_DAEMON_IDLE_SECONDS) * 1000 || 3 * 60 * 60 * 1000;
/** For one that was started only because the build's first daemon was busy. */
const SPARE_IDLE_MS = Math.min(IDLE_MS, 5 * 60 * 1000);
const CHECK_MS = 1000;
const CHECKS_PER_LOOK_AT_CODE = 60;

/** Serves the builds of one root folder, one at a time. */
export class Daemon {
  readonly #server: Server = createServer((socket) => this.#greet(socket));
  readonly #token = randomUUID();
  readonly #holdings: Holdings;
  readonly #doorbell: Doorbell;
  #outlook: Outlook | undefined;
  #visit: Visit | undefined;
  #served: Promise<void> = Promise.resolve();
  #prepared: Promise<void> = Promise.resolve();
  #idleSince = performance.now();
  #checks = 0;
  #isLeaving = false;

  constructor(
    private readonly files: DaemonFiles,
    private readonly root: string,
  ) {
    const memory = createMemory(root);
    this.#holdings = { root, memory, series: new BuildSeries(memory) };
    this.#doorbell = new Doorbell(files.folder, root, () => {
      if (!this.#visit) this.#outlook = this.#lookAhead();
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
      space: processSpace(),
      token: this.#token,
    };
    writeFileSync(files.path('busy'), JSON.stringify(record), { mode: 0o600 });
    renameSync(files.path('busy'), files.path('json'));
    for (const signal of STOPPING_SIGNALS) process.on(signal, () => this.#leave());
    process.on('exit', () => files.remove()).on('exit', () => this.#doorbell.remove());
    this.#doorbell.install();
    setInterval(() => this.#check(), CHECK_MS).unref();
  }

  #greet(socket: Socket): void {
    // 'close' follows, and says all that matters.
    socket.on('error', () => {});
    const channel = new Channel<ToClient, ToDaemon, Socket>(socket.unref());
    channel.onMessage = async (message) => {
      if (message.type !== 'hello' || message.token !== this.#token) return void socket.destroy();
      channel.onMessage = () => {};
      // The last client may have left a moment before its build is tidied away.
      if (this.#visit?.isEnding) await this.#served;
      if (this.#visit || this.#isLeaving) return channel.send({ type: 'busy' });
      if (!socket.destroyed) this.#served = this.#serve(new Visit(channel), message);
    };
  }

  async #serve(visit: Visit, { pid, ageMs }: Hello): Promise<void> {
    const { files } = this;
    this.#visit = visit;
    attempt(() => writeFileSync(files.path('busy'), String(pid)));
    // A look that began after the command did has seen all that was written before that.
    const early = this.#outlook && performance.now() - this.#outlook.begunAt < ageMs ? this.#outlook : undefined;
    this.#outlook = undefined;
    const lookAhead = (): Outlook => early ?? this.#lookAhead();
    const isReusable = await visit.serve(this.#holdings, lookAhead, async () => {
      await this.#prepared;
      // Nothing of the daemon's own may keep the process alive now, or a promise that never settles would go unnoticed.
      this.#server.unref();
    });
    this.#server.ref();
    if (!isReusable) this.#unlist();
    await visit.end();
    attempt(() => rmSync(files.path('busy')));
    for (const stream of ['out', 'err'] as const) attempt(() => truncateSync(files.path(stream)));
    this.#visit = undefined;
    this.#idleSince = performance.now();
    if (!isReusable) this.#leave();
    else this.#prepared = this.#prepared.then(() => this.#prepareNext());
  }

  #lookAhead(): Outlook {
    return { begunAt: performance.now(), headStart: this.#holdings.series.lookAhead(), isOutdated: hasCodeChanged() };
  }

  /** The process still has the last client's folder and variables. */
  async #prepareNext(): Promise<void> {
    if (!this.#isLeaving) await this.#holdings.series.prepareNext();
    attempt(() => process.chdir(this.files.folder));
  }

  #check(): void {
    const { files, root } = this;
    if (!existsSync(root)) this.#leave();
    if (this.#visit) return;
    const idleFor = performance.now() - this.#idleSince;
    const isSpare = (): boolean => listDaemons(files.folder, files.name.split('-')[0])[0]?.name !== files.name;
    const isOutdated = ++this.#checks % CHECKS_PER_LOOK_AT_CODE === 0 && hasCodeChanged();
    if (!existsSync(files.path('json')) || idleFor > IDLE_MS || (idleFor > SPARE_IDLE_MS && isSpare()) || isOutdated) {
      this.#leave();
    } else if (idleFor > CHECK_MS) {
      this.#doorbell.install();
      void this.#saveHashes();
    }
  }

  /** Between builds, a folder that the user has deleted must not come back. */
  async #saveHashes(): Promise<void> {
    await this.#prepared;
    if (existsSync(join(this.root, STATE_FOLDER))) await this.#holdings.memory.hasher.save();
  }

  #unlist(): void {
    attempt(() => rmSync(this.files.path('json')));
  }

  #leave(): void {
    if (this.#isLeaving) return;
    this.#isLeaving = true;
    this.#visit?.interrupt();
    void this.#served
      .then(() => Promise.all([this.#saveHashes(), this.#holdings.memory.services.closeAll()]))
      .finally(() => process.exit());
  }
}
