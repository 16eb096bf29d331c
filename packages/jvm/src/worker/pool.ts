import { statSync } from 'node:fs';
import { type BuildContext, BuildError, type Project, type ServiceDefinition } from '@treadle/core';
import { localeFor } from '../fork/locale.ts';
import type { Jdk } from '../jdk/jdk.ts';
import type { Launch } from './launch.ts';
import { WorkerProcess } from './worker-process.ts';

/** What a JVM and the system's libraries read once, when it starts. */
const READ_AT_START = /^(_?JAVA_|JDK_|LC_|LANG|TZ$|LD_|DYLD_|TMP|TEMP$|HOME$)/;
const LIMIT_VARIABLE = 'TREADLE_MAX_IDLE_JVMS';
const DEFAULT_LIMIT = 8;

/** By the key of their launch. The one that was used longest ago comes first. */
type Jvms = Map<string, WorkerProcess>;

const WARM_JVMS: ServiceDefinition<Jvms> = {
  id: `treadle.warm-jvms ${import.meta.url}`,
  create: (_context) => new Map(),
  // Each JVM in it is checked when it is taken.
  isReusable: (_jvms) => true,
};

let started = 0;

/** Gives `work` the JVM for a launch. It starts one, or replaces one that has died, hangs or has other code. */
export function withJvm<T>(project: Project, launch: Launch, work: (jvm: WorkerProcess) => Promise<T>): Promise<T> {
  const pool = project.service<BuildPool>({
    id: `treadle.jvm-pool ${import.meta.url}`,
    create: (context) => new BuildPool(context),
    close: (own) => own.close(),
  });
  return pool.use(project, launch, work);
}

/** One build's use of worker JVMs. */
class BuildPool {
  /** Those that end with the build. */
  readonly #own: Jvms = new Map();
  /** Those that have this build's environment. */
  readonly #used = new Set<WorkerProcess>();
  readonly #turns = new Map<string, Promise<unknown>>();
  readonly #variables: NodeJS.ProcessEnv;
  readonly #mostIdle: number;

  constructor(context: BuildContext) {
    this.#variables = { ...context.environment, ...localeFor(context) };
    const limit = this.#variables[LIMIT_VARIABLE];
    if (limit && !/^\d+$/.test(limit)) {
      const message = `${LIMIT_VARIABLE} is '${limit}', which is not a whole number.`;
      throw new BuildError({ code: 'jvm-worker', message, hint: `Unset it for the default of ${DEFAULT_LIMIT}.` });
    }
    this.#mostIdle = limit ? Number(limit) : DEFAULT_LIMIT;
  }

  /** Requests wait here and not in the JVM, so that one that ends the JVM does not take those behind it along. */
  use<T>(project: Project, launch: Launch, work: (jvm: WorkerProcess) => Promise<T>): Promise<T> {
    const jvms = launch.idleSeconds > 0 ? project.service(WARM_JVMS) : this.#own;
    const taken = Promise.resolve(this.#turns.get(launch.key)).then(() => this.#take(project, launch, jvms));
    const result = taken.then((jvm) => work(jvm).finally(() => this.#release(jvm, jvms)));
    const turn = launch.threadSafe ? taken : result;
    this.#turns.set(
      launch.key,
      turn.catch(() => {}),
    );
    return result;
  }

  close(): void {
    for (const jvm of this.#used) jvm.rest();
  }

  async #take(project: Project, launch: Launch, jvms: Jvms): Promise<WorkerProcess> {
    project.context.signal.throwIfAborted();
    const state = `${launch.digest} ${surroundingsOf(project, launch.jdk)}`;
    let jvm = jvms.get(launch.key);
    if (!jvm || !(await this.#claim(jvm, state))) {
      jvm = project.service(serviceFor(launch, state, this.#variables));
      jvm.take();
    }
    this.#used.add(jvm);
    jvms.delete(launch.key);
    jvms.set(launch.key, jvm);
    return jvm;
  }

  async #claim(jvm: WorkerProcess, state: string): Promise<boolean> {
    const isFromEarlierBuild = !this.#used.has(jvm);
    // One that is still at an earlier build's work would write into this one's outputs.
    const fits = jvm.isUsable && jvm.state === state && (jvm.isIdle || !isFromEarlierBuild);
    jvm.take();
    if (fits && (!isFromEarlierBuild || (await jvm.adopt(this.#variables)))) return true;
    if (isFromEarlierBuild) await jvm.stop();
    jvm.retire();
    await jvm.release();
    return false;
  }

  async #release(jvm: WorkerProcess, jvms: Jvms): Promise<void> {
    await jvm.release();
    if (jvms === this.#own) return;
    for (const [key, other] of jvms) if (!other.isUsable) jvms.delete(key);
    const idle = [...jvms.values()].filter(({ isIdle }) => isIdle);
    await Promise.all(idle.slice(0, Math.max(0, idle.length - this.#mostIdle)).map((surplus) => surplus.stop()));
  }
}

/**
 * Each JVM is a service of its own. So it ends with the daemon or the build, and Ctrl-C spares it while it is idle. The
 * daemon keeps the definition, which must therefore not close over a project.
 */
function serviceFor(launch: Launch, state: string, variables: NodeJS.ProcessEnv): ServiceDefinition<WorkerProcess> {
  return {
    id: `treadle.worker-jvm ${import.meta.url} ${++started}`,
    create: (context) => new WorkerProcess(launch, state, context, variables),
    isReusable: launch.idleSeconds > 0 ? (jvm) => jvm.isUsable : undefined,
    close: (jvm) => jvm.stop(),
  };
}

/** All that a JVM takes from its surroundings when it starts. Its working folder may have been replaced since. */
function surroundingsOf(project: Project, { identity, java }: Jdk): string {
  return project.service({
    id: `treadle.jvm-surroundings ${java}`,
    create({ environment, rootDirectory }) {
      const variables = Object.entries(environment).filter(([name]) => READ_AT_START.test(name));
      const files = [statSync(java).ctimeMs, statSync(rootDirectory).ino];
      return JSON.stringify([identity, files, process.umask(), variables.sort()]);
    },
  });
}
