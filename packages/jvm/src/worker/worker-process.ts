import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { setMaxListeners } from 'node:events';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { BuildContext } from '@treadle/core';
import { ClassArchive } from './class-archive.ts';
import { argumentsOf, type Launch } from './launch.ts';

const TIME_TO_ANSWER_MS = 4000;
const TIME_FOR_LAST_OUTPUT_MS = 1000;
const IDLE_BEFORE_ARCHIVING_MS = 5000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const KEPT_OUTPUT = 4000;
const ECHO_OF_OPTIONS = /^(NOTE: )?Picked up \w+_OPTIONS: /;

/** A request ends with a `result`, an `error` or the `death` of the JVM. The other kinds are news on the way. */
export interface Reply {
  readonly kind: 'result' | 'error' | 'death' | 'progress' | 'diagnostic' | 'stdout' | 'stderr';
  readonly value?: unknown;
}

/** One JVM, which answers several requests at a time. */
export class WorkerProcess {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #pending = new Map<number, (reply: Reply) => void>();
  readonly #ended: Promise<void>;
  readonly #archive: ClassArchive | undefined;
  #timers: NodeJS.Timeout[] = [];
  #requests = 0;
  #users = 0;
  #isRetired = false;
  #output = '';
  #death: string | undefined;

  /** `state` stands for all that it has read when it started. */
  constructor(
    private readonly launch: Launch,
    readonly state: string,
    { homeDirectory, rootDirectory }: BuildContext,
    variables: NodeJS.ProcessEnv,
  ) {
    const args = argumentsOf(launch, homeDirectory);
    if (launch.trainingInput !== undefined) this.#archive = new ClassArchive(launch, args, homeDirectory);
    const options = { cwd: rootDirectory, env: variables, windowsHide: true };
    this.#process = spawn(launch.jdk.java, [...(this.#archive?.flags ?? []), ...args], options);
    const { stdin, stdout, stderr } = this.#process;
    stdin.on('error', () => {});
    createInterface({ input: stderr }).on('line', (line) => this.#overhear('stderr', line));
    createInterface({ input: stdout }).on('line', (line) => this.#receive(line));
    this.#ended = new Promise((resolve) => {
      const die = (how: string): void => {
        this.#death ??= `${how}\n${this.#output}`;
        for (const hear of this.#pending.values()) hear({ kind: 'death', value: this.#death });
        resolve();
      };
      this.#process.on('error', (error) => die(`failed: ${error.message}`));
      this.#process.on('close', (code, signal) => die(`ended with ${signal ?? `exit code ${code}`}`));
      this.#process.on('exit', () => {
        this.#isRetired = true;
        // A process that the tool has started may keep the pipes open.
        setTimeout(() => [stdout, stderr].map((pipe) => pipe.destroy()), TIME_FOR_LAST_OUTPUT_MS).unref();
      });
    });
    this.#holdProcess(false);
  }

  get isUsable(): boolean {
    return this.#death === undefined && !this.#isRetired;
  }

  get isIdle(): boolean {
    return this.#users === 0;
  }

  /** Keeps it from being ended as idle, until `release`. */
  take(): void {
    this.#users++;
    this.#clearTimers();
  }

  async release(): Promise<void> {
    if (--this.#users === 0 && this.#isRetired) await this.stop();
  }

  /** It gets no further request, and ends when its last user releases it. */
  retire(): void {
    this.#isRetired = true;
  }

  /** Gives it the variables of a new build. It tells whether that was done, and in time. */
  async adopt(variables: NodeJS.ProcessEnv): Promise<boolean> {
    const reply = await this.request({ environment: { variables } }, AbortSignal.timeout(TIME_TO_ANSWER_MS), () => {});
    return reply.value === true;
  }

  /** For the end of a build. It uses the next long pause to make later JVMs start sooner, and ends if none comes. */
  rest(): void {
    this.#clearTimers();
    if (!this.isUsable) return;
    this.#timers = [
      setTimeout(() => this.#archive?.create(), IDLE_BEFORE_ARCHIVING_MS).unref(),
      setTimeout(() => this.stop(), Math.min(this.launch.idleSeconds * 1000, LONGEST_TIMER_MS)).unref(),
    ];
  }

  /** Few tools can be interrupted, so `signal` ends the whole JVM. */
  async request(message: object, signal: AbortSignal, onNews: (news: Reply) => void): Promise<Reply> {
    signal.throwIfAborted();
    if (this.#death) return { kind: 'death', value: this.#death };
    const id = ++this.#requests;
    const line = `${JSON.stringify({ id, ...message })}\n`;
    const kill = (): void => this.#kill();
    setMaxListeners(0, signal);
    signal.addEventListener('abort', kill);
    const thrown: unknown[] = [];
    const reply = await new Promise<Reply>((resolve) => {
      this.#pending.set(id, (one) => {
        try {
          (['result', 'error', 'death'].includes(one.kind) ? resolve : onNews)(one);
        } catch (failure) {
          thrown.push(failure);
        }
      });
      this.#holdProcess(true);
      this.#process.stdin.write(line);
    });
    signal.removeEventListener('abort', kill);
    this.#pending.delete(id);
    this.#holdProcess(this.#pending.size > 0 || this.#isRetired);
    // An exception may leave the tool's static state half changed, and a class that failed to load never loads again.
    if (reply.kind === 'error') this.retire();
    if (thrown.length > 0) throw thrown[0];
    return reply;
  }

  async stop(): Promise<void> {
    this.#clearTimers();
    this.#archive?.stop();
    this.#holdProcess(true);
    this.#kill();
    await this.#ended;
  }

  #kill(): void {
    this.retire();
    this.#process.kill('SIGKILL');
  }

  #receive(line: string): void {
    if (!line.startsWith('{"id":')) {
      this.#overhear('stdout', line);
      return;
    }
    let reply: Reply & { readonly id: number };
    try {
      reply = JSON.parse(line);
    } catch {
      this.#overhear('stderr', 'A reply was cut short.');
      this.#kill();
      return;
    }
    this.#pending.get(reply.id)?.(reply);
  }

  /** Takes what the JVM itself, native code or a child process prints. Only with one request is it known whose it is. */
  #overhear(kind: 'stdout' | 'stderr', line: string): void {
    if (line === '' || ECHO_OF_OPTIONS.test(line)) return;
    this.#output = `${this.#output}${line}\n`.slice(-KEPT_OUTPUT);
    const [only, other] = this.#pending.values();
    if (!other) only?.({ kind, value: line });
  }

  #clearTimers(): void {
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
  }

  /** An idle worker must not count as work, or an action that never settles would go unnoticed. */
  #holdProcess(hold: boolean): void {
    const { stdin, stdout, stderr } = this.#process;
    for (const handle of [this.#process, ...([stdin, stdout, stderr] as Socket[])]) handle[hold ? 'ref' : 'unref']();
  }
}
