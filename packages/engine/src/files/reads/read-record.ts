import { dirname } from 'node:path';
import { captureOrigin, type FileStatus, hasSettled, type Origin } from '@treadle/core';
import { isSameStatus, stampCoversEntries } from '@treadle/core/host';
import type { Environment } from '../../model/command.ts';
import { attempt } from '../../system/errors.ts';
import type { StatusSource } from '../../system/file-system.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import { type BegunCheck, type CheckJob, type Seen, StatusCheck } from './status-check.ts';

const ACCESSES = ['look', 'list', 'read', 'make-folder', 'write'] as const;

export type FileAccess = (typeof ACCESSES)[number];

export interface FileUse {
  readonly path: string;
  readonly access: FileAccess;
  readonly origin?: Origin;
}

/** One path. A status is `null` if it was not asked for, and `undefined` if nothing was there. */
interface Entry {
  readonly path: string;
  /** A bit for each of `ACCESSES`. */
  accesses: number;
  own: FileStatus | undefined | null;
  target: FileStatus | undefined | null;
}

interface Observation {
  readonly description: string;
  readonly look: (environment: Environment) => unknown;
  readonly seen: string;
}

export interface RecordOptions {
  /** When the reading began. Default: now. */
  readonly startedAt?: number;
  /** Whether to note which code made this use. That takes a stack trace. */
  wantsOrigin?(path: string, access: FileAccess): boolean;
}

/**
 * All that one piece of work has read: a listing, a task's actions, or a whole phase of a build. It tells what was
 * used, and whether that is still the same, in which case doing the work again would give the same result.
 */
export class ReadRecord {
  /** Why it cannot tell whether all is still the same, as the end of a sentence. */
  unverifiable: string | undefined;
  readonly #startedAt: number;
  readonly #wantsOrigin: RecordOptions['wantsOrigin'];
  readonly #entries = new Map<string, Entry>();
  // A build keeps thousands of records, and most of them have none of these.
  #origins: Map<string, Origin> | undefined;
  /** The paths of which only their being there counts, and whether each may be a link. */
  #present: Map<string, boolean> | undefined;
  #variables: Map<string, string | undefined> | undefined;
  #observations: Map<unknown, Observation> | undefined;
  #check: StatusCheck | undefined;

  constructor({ startedAt = Date.now(), wantsOrigin }: RecordOptions = {}) {
    this.#startedAt = startedAt;
    this.#wantsOrigin = wantsOrigin;
  }

  /** Whether the statuses of the paths that it has used say all. */
  get restsOnStatuses(): boolean {
    return !this.unverifiable && !this.#present && !this.#variables && !this.#observations;
  }

  markUnverifiable(reason: string): void {
    this.unverifiable ??= reason;
  }

  noteUse(path: string, access: FileAccess): void {
    const [entry, bit] = [this.#entryOf(path), 1 << ACCESSES.indexOf(access)];
    if (entry.accesses & bit) return;
    entry.accesses |= bit;
    if (this.#wantsOrigin?.(path, access))
      this.#origins = (this.#origins ?? new Map()).set(access + path, captureOrigin());
  }

  /** Take the status before the file is read, so that a write during the read shows as a change. */
  noteStatus(path: string, followsLink: boolean, status: FileStatus | undefined): void {
    const [entry, side] = [this.#entryOf(path), followsLink ? 'target' : 'own'] as const;
    const earlier = entry[side];
    const isSteady = earlier === null ? !status || hasSettled(status, this.#startedAt) : isSameStatus(earlier, status);
    if (!isSteady) this.markUnverifiable(`'${path}' had only just changed`);
    if (earlier !== null) return;
    entry[side] = status;
    this.#check = undefined;
  }

  notePresent(path: string, mayBeLink = true): void {
    this.#present ??= new Map();
    this.#present.set(path, mayBeLink && this.#present.get(path) !== false);
  }

  noteVariable(name: string, value: string | undefined): void {
    this.#variables ??= new Map();
    if (!this.#variables.has(name)) this.#variables.set(name, value);
  }

  /** For what no status tells of: `look` is called again. Of those with the same `key` and value, one is kept. */
  noteObservation(description: string, look: Observation['look'], value: unknown, key?: string): void {
    const observation = { description, look, seen: JSON.stringify([value]) };
    this.#observations ??= new Map();
    this.#observations.set(key === undefined ? observation : key + observation.seen, observation);
  }

  /** Path by path, in the order in which they were first used. */
  *uses(): Generator<FileUse> {
    for (const { path, accesses } of this.#entries.values()) {
      for (const [index, access] of ACCESSES.entries()) {
        if (accesses & (1 << index)) yield { path, access, origin: this.#origins?.get(access + path) };
      }
    }
  }

  /** Why the work has to be done again, if it has to. Each thing is looked at anew. */
  async findChange(source: StatusSource, environment: Environment, check?: BegunCheck): Promise<string | undefined> {
    const change = this.unverifiable ?? this.findChangedVariable(environment) ?? this.findChangedFile(source, check);
    if (change) return change;
    try {
      for (const { description, look, seen } of this.#observations?.values() ?? []) {
        if (JSON.stringify([await look(environment)]) !== seen) return `${description} changed`;
      }
      return undefined;
    } catch {
      return NO_LONGER_READABLE;
    }
  }

  findChangedVariable(environment: Environment): string | undefined {
    const changed = [...(this.#variables ?? [])].find(([name, value]) => environment[name] !== value);
    return changed && `the environment variable '${changed[0]}' changed`;
  }

  findChangedFile(source: StatusSource, check?: BegunCheck): string | undefined {
    try {
      const changed = check ? check.findChangedPath(source) : this.#findChangedStatus(source);
      if (changed !== undefined) return `'${changed}' changed`;
      for (const [path, mayBeLink] of this.#present ?? []) {
        const status = (!mayBeLink && this.#entries.get(path)?.own) || source.statusNow(path, mayBeLink);
        if (!status || status.kind === 'link') return `where '${path}' leads changed`;
      }
      return undefined;
    } catch {
      return NO_LONGER_READABLE;
    }
  }

  /** For a large record that is checked again and again: it leaves out needless looks, and can share the rest out. */
  beginCheck(source: StatusSource, share?: (job: CheckJob) => void): BegunCheck {
    this.#check ??= new StatusCheck([...this.#neededLooks(source)]);
    return this.#check.begin(share);
  }

  #entryOf(path: string): Entry {
    let entry = this.#entries.get(path);
    if (!entry) {
      entry = { path, accesses: 0, own: null, target: null };
      this.#entries.set(path, entry);
    }
    return entry;
  }

  #findChangedStatus(source: StatusSource): string | undefined {
    for (const { path, own, target } of this.#entries.values()) {
      if (own !== null && !isSameStatus(own, source.statusNow(path, false, own))) return path;
      if (target !== null && !isSameStatus(target, source.statusNow(path, true, target))) return path;
    }
    return undefined;
  }

  *#neededLooks(source: StatusSource): Generator<Seen> {
    for (const { path, own, target } of this.#entries.values()) {
      if (!own && !target && this.#staysMissing(path, source)) continue;
      if (own !== null) yield [path, false, own];
      if (target !== null && (own === null || !isSameStatus(own, target))) yield [path, true, target];
    }
  }

  /** A folder whose status is unchanged has no new entry. */
  #staysMissing(path: string, source: StatusSource): boolean {
    for (const step of selfAndAncestors(path)) {
      const parent = this.#entries.get(dirname(step));
      const folder = parent?.target ?? parent?.own;
      if (folder?.kind !== 'directory') continue;
      return stampCoversEntries(folder) && attempt(() => !source.statusNow(step, false)) === true;
    }
    return false;
  }
}

const NO_LONGER_READABLE = 'something that it had read can no longer be read';
