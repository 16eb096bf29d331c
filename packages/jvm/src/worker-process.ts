import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { setMaxListeners } from 'node:events';
import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { type BuildContext, BuildError } from '@treadle/core';
import { ClassArchive } from './class-archive.ts';
import type { Jdk } from './jdk.ts';
import { jarPath, localeFor } from './launch.ts';
import { flagsFor, type WorkerRole } from './worker-flags.ts';

const TIME_TO_ANSWER_MS = 4000;
const IDLE_BEFORE_ARCHIVING_MS = 5000;
const KEPT_OUTPUT = 4000;

interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
  /** News of the work so far. The real reply is still to come. */
  readonly progress?: unknown;
}

/** One JVM, which answers several requests at a time. */
export class WorkerProcess {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #pending = new Map<number, (reply: Reply) => void>();
  readonly #ended: Promise<void>;
  readonly #archive: ClassArchive | undefined;
  #idling: NodeJS.Timeout | undefined;
  #requests = 0;
  #output = '';
  #death: string | undefined;

  constructor(jdk: Jdk, context: BuildContext, role: WorkerRole) {
    const jar = jarPath('treadle-worker');
    if (!existsSync(jar)) {
      throw new BuildError({
        code: 'jvm-worker',
        message: `Treadle's JVM worker is missing from '${jar}'.`,
        hint: "Install Treadle again or, in a checkout, run 'npm run build'.",
      });
    }
    const launch = [...flagsFor(role), '-cp', jar, 'treadle.worker.Boot'];
    this.#archive = role === 'compiler' ? new ClassArchive(jdk, launch, context.homeDirectory) : undefined;
    this.#process = spawn(jdk.java, [...(this.#archive?.flags ?? []), ...launch], {
      cwd: context.rootDirectory,
      env: variablesOf(context),
      windowsHide: true,
    });
    const { stdin, stdout, stderr } = this.#process;
    stdin.on('error', () => {});
    stderr.setEncoding('utf8').on('data', (text: string) => this.#keep(text));
    createInterface({ input: stdout }).on('line', (line) => this.#receive(line));
    this.#ended = new Promise((resolve) => {
      const die = (how: string): void => {
        this.#death ??= `The JVM worker ${how}.\n${this.#output}`;
        for (const [id, settle] of this.#pending) settle({ id, error: this.#death });
        resolve();
      };
      this.#process.on('error', (error) => die(`failed: ${error.message}`));
      this.#process.on('close', (code, signal) => die(`ended with ${signal ?? `exit code ${code}`}`));
    });
    this.#holdProcess(false);
  }

  get isIdle(): boolean {
    return this.#death === undefined && this.#pending.size === 0;
  }

  /** Gives one that has worked before the variables of this build. It tells whether that was done, and in time. */
  async adopt(context: BuildContext): Promise<boolean> {
    if (this.#requests === 0) return true;
    const [parameters, signal] = [{ variables: variablesOf(context) }, AbortSignal.timeout(TIME_TO_ANSWER_MS)];
    return this.request('adoptEnvironment', parameters, signal, () => {}).then(Boolean, () => false);
  }

  /** Uses the next long pause to make later JVMs start sooner. */
  archiveClassesWhenIdle(): void {
    clearTimeout(this.#idling);
    this.#idling = setTimeout(() => this.isIdle && this.#archive?.create(), IDLE_BEFORE_ARCHIVING_MS).unref();
  }

  /** javac cannot be interrupted, so `signal` ends the whole JVM. */
  async request(
    method: string,
    parameters: unknown,
    signal: AbortSignal,
    onProgress: (news: unknown) => void,
  ): Promise<unknown> {
    signal.throwIfAborted();
    const kill = (): void => void this.#process.kill('SIGKILL');
    setMaxListeners(0, signal);
    signal.addEventListener('abort', kill);
    const id = ++this.#requests;
    const reply = await new Promise<Reply>((resolve) => {
      if (this.#death) return resolve({ id, error: this.#death });
      this.#pending.set(id, (reply) => (reply.progress === undefined ? resolve(reply) : onProgress(reply.progress)));
      this.#holdProcess(true);
      this.#process.stdin.write(`${JSON.stringify({ id, method, parameters })}\n`);
    });
    signal.removeEventListener('abort', kill);
    this.#pending.delete(id);
    this.#holdProcess(this.#pending.size > 0);
    if (reply.error === undefined) return reply.result;
    const [message = '', ...rest] = reply.error.trim().split('\n');
    const detail = rest.filter((line) => !/^\s+(at |\.\.\. )/.test(line)).join('\n');
    throw new BuildError({ code: 'jvm-worker', message, detail }, { cause: new Error(reply.error) });
  }

  async stop(): Promise<void> {
    clearTimeout(this.#idling);
    this.#archive?.stop();
    this.#holdProcess(true);
    this.#process.kill('SIGKILL');
    await this.#ended;
  }

  #receive(line: string): void {
    // The JVM itself may print here, if JAVA_TOOL_OPTIONS asks it to.
    if (!line.startsWith('{"id":')) {
      this.#keep(`${line}\n`);
      return;
    }
    try {
      const reply: Reply = JSON.parse(line);
      this.#pending.get(reply.id)?.(reply);
    } catch {
      this.#keep('A reply was cut short.\n');
      this.#process.kill('SIGKILL');
    }
  }

  #keep(text: string): void {
    this.#output = (this.#output + text).slice(-KEPT_OUTPUT);
  }

  /** An idle worker must not count as work, or an action that never settles would go unnoticed. */
  #holdProcess(hold: boolean): void {
    const { stdin, stdout, stderr } = this.#process;
    for (const handle of [this.#process, ...([stdin, stdout, stderr] as Socket[])]) handle[hold ? 'ref' : 'unref']();
  }
}

function variablesOf(context: BuildContext): NodeJS.ProcessEnv {
  return { ...context.environment, ...localeFor(context) };
}
