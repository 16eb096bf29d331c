import type { FileStatus } from '@treadle/core';
import { hasSettled } from '@treadle/core';
import type { EngineFileSystem } from '../host/file-system.ts';
import { selfAndAncestors } from '../host/paths.ts';
import { NotedPaths } from './noted-paths.ts';
import { type BegunSweep, StatusSweep, type SweepJob } from './status-sweep.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

interface Observation {
  readonly description: string;
  readonly look: (environment: Environment) => unknown;
  readonly seen: string;
}

/** All that one part of a build has read. Doing that part again gives the same, unless some of this has changed. */
export class Footprint {
  /** Why there may be more to it than is noted here, as the end of a sentence. */
  obstacle: string | undefined;
  readonly #startedAt = Date.now();
  readonly #paths = new NotedPaths();
  readonly #variables = new Map<string, string | undefined>();
  readonly #observations: Observation[] = [];
  readonly #realPaths = new Map<string, string>();
  readonly #pathsThatAreNoLinks = new Set<string>();
  #sweep: StatusSweep | undefined;

  spoil(obstacle: string): void {
    this.obstacle ??= obstacle;
  }

  noteStatus(path: string, followsLink: boolean, status: FileStatus | undefined): void {
    this.#sweep = undefined;
    const statuses = followsLink ? this.#paths.targets : this.#paths.own;
    const isSteady = statuses.has(path)
      ? statuses.get(path)?.stamp === status?.stamp
      : !status || hasSettled(status, this.#startedAt);
    if (isSteady) statuses.set(path, status);
    else this.spoil(`'${path}' had only just changed`);
  }

  noteVariable(name: string, value: string | undefined): void {
    if (!this.#variables.has(name)) this.#variables.set(name, value);
  }

  noteRealPath(path: string, real: string, look: Observation['look']): void {
    // Such paths share most of their folders, and each of those needs only one look.
    if (path === real) for (const part of selfAndAncestors(path)) this.#pathsThatAreNoLinks.add(part);
    else if (this.#realPaths.get(path) !== real) this.noteObservation(`where '${path}' leads`, look, real);
    this.#realPaths.set(path, real);
  }

  noteObservation(description: string, look: Observation['look'], value: unknown): void {
    this.#observations.push({ description, look, seen: JSON.stringify([value]) });
  }

  beginSweep(fileSystem: EngineFileSystem, share?: (job: SweepJob) => void): BegunSweep {
    this.#sweep ??= new StatusSweep(this.#paths.essentials(fileSystem));
    return this.#sweep.begin(share);
  }

  /** Why the part has to be done again, if it has to. Each thing is looked at anew. */
  async findChange(
    fileSystem: EngineFileSystem,
    environment: Environment,
    sweep: BegunSweep = this.beginSweep(fileSystem),
  ): Promise<string | undefined> {
    if (this.obstacle) return this.obstacle;
    for (const [name, value] of this.#variables) {
      if (environment[name] !== value) return `the environment variable '${name}' changed`;
    }
    try {
      const path = sweep.findChangedPath(fileSystem);
      if (path !== undefined) return `'${path}' changed`;
      for (const part of this.#pathsThatAreNoLinks) {
        const status = this.#paths.own.get(part) ?? fileSystem.statusNow(part, false);
        if (!status || status.kind === 'link') return `where '${part}' leads changed`;
      }
      for (const { description, look, seen } of this.#observations) {
        if (JSON.stringify([await look(environment)]) !== seen) return `${description} changed`;
      }
    } catch {
      return 'something that it had read can no longer be read';
    }
    return undefined;
  }
}
