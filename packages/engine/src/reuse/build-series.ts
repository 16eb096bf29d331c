import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { forgetSecrets } from '@treadle/core/host';
import type { BuildEvent, BuildListener, BuildResult } from '../events.ts';
import type { BuildMemory } from '../memory/build-memory.ts';
import type { BuildRequest } from '../request.ts';
import { discardBuild, type PreparedBuild, prepareBuild, runBuild } from '../run-build.ts';
import { Footprint } from './footprint.ts';
import type { BegunSweep } from './status-sweep.ts';
import { SweepHelpers } from './sweep-helpers.ts';

const MOST_IDLE_BUILDS = 4;

/** A build that found nothing to do. */
interface IdleBuild {
  readonly configuration: Footprint;
  readonly execution: Footprint;
  readonly events: readonly BuildEvent[];
}

/** A look at the files of the latest idle build. It holds only for the command that it was begun for. */
export interface HeadStart {
  readonly footprint: Footprint;
  readonly sweep: BegunSweep;
}

interface Configured {
  readonly key: string;
  readonly footprint: Footprint;
}

/**
 * The builds of one daemon, on the real file system. While nothing that it read has changed, a build with nothing to
 * do is answered from memory, and any other starts from a configuration that was made ready between builds. No
 * configuration is executed twice: actions may change their tasks, and the variables of their scripts.
 */
export class BuildSeries {
  readonly #idleBuilds = new Map<string, IdleBuild>();
  readonly #helpers = new SweepHelpers();
  #last: (Configured & { readonly request: BuildRequest }) | undefined;
  #ready: (Configured & { readonly build: PreparedBuild }) | undefined;

  constructor(private readonly memory: BuildMemory) {}

  /** For when a command has been started, but is not yet known. Most likely it is the latest one again. */
  lookAhead(): HeadStart | undefined {
    const footprint = [...this.#idleBuilds.values()].at(-1)?.execution;
    return footprint && { footprint, sweep: footprint.beginSweep(this.memory.untraced, this.#helpers.share) };
  }

  async run(request: BuildRequest, listener: BuildListener, headStart?: HeadStart): Promise<BuildResult> {
    const startedAt = performance.now();
    const key = keyOf(request);
    const explain = (text: string): void => listener({ type: 'output', level: 'info', text: `${text}\n` });
    const timed: BuildListener = (event) =>
      listener(event.type === 'build-finished' ? { ...event, durationMs: performance.now() - startedAt } : event);

    const idle = this.#idleBuilds.get(key);
    this.#idleBuilds.delete(key);
    const sweep = idle && headStart?.footprint === idle.execution ? headStart.sweep : undefined;
    const isUnchanged =
      idle &&
      !(await this.#findChange(request, idle.configuration)) &&
      !(await this.#findChange(request, idle.execution, sweep));
    headStart?.sweep.end();
    if (isUnchanged) {
      this.#idleBuilds.set(key, idle);
      explain('Nothing has changed since this command last found nothing to do.');
      for (const event of idle.events) timed(event.type === 'task-finished' ? { ...event, durationMs: 0 } : event);
      return 'success';
    }

    const known = this.#ready ?? this.#last;
    const reason =
      known?.key === key ? await this.#findChange(request, known.footprint) : 'the last command was another';
    const ready = reason ? undefined : this.#ready;
    if (known)
      explain(ready ? 'The configuration is reused.' : `The scripts run again${reason ? `, as ${reason}` : ''}.`);
    if (!ready) await this.#discardReady();
    this.#ready = undefined;
    return this.#runTraced(key, request, timed, ready);
  }

  /** For the time between builds. It runs only scripts that are known to do nothing but configure. */
  async prepareNext(): Promise<void> {
    const last = this.#last;
    if (!last || this.#ready || keyOf(last.request) !== last.key) return;
    if (await this.#findChange(last.request, last.footprint)) return;
    const footprint = new Footprint();
    const build = await this.#tracing(footprint, () => prepareBuild(last.request));
    if (build) this.#ready = { key: last.key, footprint, build };
    else this.#last = undefined;
  }

  async #runTraced(
    key: string,
    request: BuildRequest,
    listener: BuildListener,
    ready: (Configured & { readonly build: PreparedBuild }) | undefined,
  ): Promise<BuildResult> {
    const [configuration, execution] = [ready?.footprint ?? new Footprint(), new Footprint()];
    const events: BuildEvent[] = [];
    let current = configuration;
    const trace: BuildListener = (event) => {
      if (event.type === 'planned') {
        current = execution;
        this.memory.footprint = execution;
      } else if (event.type === 'failure' || (current === execution && tellsOfWork(event))) {
        current.spoil(event.type === 'failure' ? 'the last build failed' : 'there was work to do');
      }
      if (!execution.obstacle) events.push(event);
      listener(event);
    };
    const result = await this.#tracing(configuration, () => runBuild(request, trace, ready?.build));

    if (current === configuration) configuration.spoil('the last build was not configured to the end');
    this.#last = { key, footprint: configuration, request: { ...request, signal: undefined } };
    // A replay has no times to tell, and does not know which secrets the scripts would read.
    if (request.options.describesTasks) return result;
    if (result === 'success' && !configuration.obstacle && !execution.obstacle) {
      this.#idleBuilds.set(key, { configuration, execution, events });
      for (const oldest of [...this.#idleBuilds.keys()].slice(0, -MOST_IDLE_BUILDS)) this.#idleBuilds.delete(oldest);
    }
    return result;
  }

  async #tracing<T>(footprint: Footprint, work: () => Promise<T>): Promise<T> {
    const onProcess = (): void => this.memory.footprint?.spoil('a process was started');
    this.memory.footprint = footprint;
    subscribe('child_process', onProcess);
    try {
      return await work();
    } finally {
      unsubscribe('child_process', onProcess);
      this.memory.footprint = undefined;
    }
  }

  async #findChange(
    { environment }: BuildRequest,
    footprint: Footprint,
    begun?: BegunSweep,
  ): Promise<string | undefined> {
    if (footprint.obstacle) return footprint.obstacle;
    const sweep = begun ?? footprint.beginSweep(this.memory.untraced, this.#helpers.share);
    return footprint.findChange(this.memory.untraced, environment, sweep).finally(sweep.end);
  }

  async #discardReady(): Promise<void> {
    if (this.#ready) await discardBuild(this.#ready.build.host);
    forgetSecrets();
  }
}

function keyOf({ currentDirectory, homeDirectory, taskArguments, options }: BuildRequest): string {
  // A script may resolve a relative path against the working folder.
  return JSON.stringify([process.cwd(), currentDirectory, homeDirectory, taskArguments, options]);
}

/** What the engine says outside any task, such as that it waits for a lock, holds for that one build. */
function tellsOfWork(event: BuildEvent): boolean {
  if (event.type === 'download') return true;
  if (event.type === 'output') return event.task === undefined;
  return event.type === 'task-finished' && ['executed', 'from-cache'].includes(event.outcome);
}
