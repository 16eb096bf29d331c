import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { CheckThreads } from '../files/reads/check-threads.ts';
import { ReadRecord } from '../files/reads/read-record.ts';
import type { BegunCheck } from '../files/reads/status-check.ts';
import type { BuildMemory } from '../host/build-memory.ts';
import type { BuildRequest } from '../host/request.ts';
import type { BuildEvent, BuildListener, BuildResult } from '../model/events.ts';
import { discardBuild, type PreparedBuild, prepareBuild, runBuild } from './run-build.ts';

const MOST_IDLE_BUILDS = 4;

/** A build that found nothing to do. */
interface IdleBuild {
  readonly configuration: ReadRecord;
  readonly execution: ReadRecord;
  readonly events: readonly BuildEvent[];
}

/** A look at the files of the latest idle build. It holds only for the command that it was begun for. */
export interface IdleCheck {
  readonly record: ReadRecord;
  readonly check: BegunCheck;
}

interface Configured {
  readonly key: string;
  readonly record: ReadRecord;
}

/**
 * The builds of one daemon, on the real file system. While nothing that it read has changed, a build with nothing to
 * do is answered from memory, and any other starts from a configuration that was made ready between builds. No
 * configuration is executed twice: actions may change their tasks, and the variables of their scripts.
 */
export class BuildSeries {
  readonly #idleBuilds = new Map<string, IdleBuild>();
  readonly #helpers = new CheckThreads();
  #last: (Configured & { readonly request: BuildRequest }) | undefined;
  #ready: (Configured & { readonly build: PreparedBuild }) | undefined;

  constructor(private readonly memory: BuildMemory) {}

  /** For when a command has been started, but is not yet known. Most likely it is the latest one again. */
  lookAhead(): IdleCheck | undefined {
    const record = [...this.#idleBuilds.values()].at(-1)?.execution;
    return record && { record, check: record.beginCheck(this.memory.untraced, this.#helpers.share) };
  }

  async run(request: BuildRequest, listener: BuildListener, idleCheck?: IdleCheck): Promise<BuildResult> {
    const startedAt = performance.now();
    const key = keyOf(request);
    const explain = (text: string): void => listener({ type: 'output', level: 'info', text: `${text}\n` });
    const timed: BuildListener = (event) =>
      listener(event.type === 'build-finished' ? { ...event, durationMs: performance.now() - startedAt } : event);

    const idle = this.#idleBuilds.get(key);
    this.#idleBuilds.delete(key);
    const check = idle && idleCheck?.record === idle.execution ? idleCheck.check : undefined;
    const isUnchanged =
      idle &&
      !(await this.#findChange(request, idle.configuration)) &&
      !(await this.#findChange(request, idle.execution, check));
    idleCheck?.check.end();
    if (isUnchanged) {
      this.#idleBuilds.set(key, idle);
      explain('Nothing has changed since this command last found nothing to do.');
      for (const event of idle.events) timed(event.type === 'task-finished' ? { ...event, durationMs: 0 } : event);
      return 'success';
    }

    const known = this.#ready ?? this.#last;
    const reason = known?.key === key ? await this.#findChange(request, known.record) : 'the last command was another';
    const ready = reason ? undefined : this.#ready;
    if (known)
      explain(ready ? 'The configuration is reused.' : `The scripts run again${reason ? `, as ${reason}` : ''}.`);
    if (!ready && this.#ready) await discardBuild(this.#ready.build.host);
    this.#ready = undefined;
    return this.#runTraced(key, request, timed, ready);
  }

  /** For the time between builds. It runs only scripts that are known to do nothing but configure. */
  async prepareNext(): Promise<void> {
    const last = this.#last;
    if (!last || this.#ready || keyOf(last.request) !== last.key) return;
    if (await this.#findChange(last.request, last.record)) return;
    const record = new ReadRecord();
    const build = await this.#tracing(record, () => prepareBuild(last.request));
    if (build) this.#ready = { key: last.key, record, build };
    else this.#last = undefined;
  }

  async #runTraced(
    key: string,
    request: BuildRequest,
    listener: BuildListener,
    ready: (Configured & { readonly build: PreparedBuild }) | undefined,
  ): Promise<BuildResult> {
    const [configuration, execution] = [ready?.record ?? new ReadRecord(), new ReadRecord()];
    const events: BuildEvent[] = [];
    let current = configuration;
    const trace: BuildListener = (event) => {
      if (event.type === 'planned') {
        current = execution;
        this.memory.record = execution;
      } else if (event.type === 'failure' || (current === execution && tellsOfWork(event))) {
        current.markUnverifiable(event.type === 'failure' ? 'the last build failed' : 'there was work to do');
      }
      if (!execution.unverifiable) events.push(event);
      listener(event);
    };
    const result = await this.#tracing(configuration, () => runBuild(request, trace, ready?.build));

    if (current === configuration) configuration.markUnverifiable('the last build was not configured to the end');
    this.#last = { key, record: configuration, request: { ...request, signal: undefined, secrets: undefined } };
    // A replay has no times to tell, and does not know which secrets the scripts would read.
    if (request.options.describesTasks) return result;
    if (result === 'success' && !configuration.unverifiable && !execution.unverifiable) {
      this.#idleBuilds.set(key, { configuration, execution, events });
      for (const oldest of [...this.#idleBuilds.keys()].slice(0, -MOST_IDLE_BUILDS)) this.#idleBuilds.delete(oldest);
    }
    return result;
  }

  async #tracing<T>(record: ReadRecord, work: () => Promise<T>): Promise<T> {
    const onProcess = (): void => this.memory.record?.markUnverifiable('a process was started');
    this.memory.record = record;
    subscribe('child_process', onProcess);
    try {
      return await work();
    } finally {
      unsubscribe('child_process', onProcess);
      this.memory.record = undefined;
    }
  }

  async #findChange(
    { environment }: BuildRequest,
    record: ReadRecord,
    begun?: BegunCheck,
  ): Promise<string | undefined> {
    if (record.unverifiable) return record.unverifiable;
    const check = begun ?? record.beginCheck(this.memory.untraced, this.#helpers.share);
    return record.findChange(this.memory.untraced, environment, check).finally(check.end);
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
