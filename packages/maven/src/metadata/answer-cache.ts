import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { BuildContext, FileStatus } from '@treadle/core';
import { changedSince } from '@treadle/core';
import type { RepositoryAnswer } from '../worker/protocol.ts';
import { replaceFile } from './replace-file.ts';

const FORMAT = 'treadle maven-answer 1';

interface Stored {
  readonly answer: RepositoryAnswer<unknown>;
  /** The stamp of each consulted path, and of the file that was found. */
  readonly stamps: readonly (string | null)[];
  readonly storedAt: number;
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Remembers the worker's answers on disk, so that a build whose dependencies are all known starts no JVM. */
export class AnswerCache {
  constructor(private readonly context: BuildContext) {}

  /** An answer that is damaged, older than `maxAgeMs` or about a file that has changed since does not count. */
  async read(key: string, maxAgeMs: number): Promise<RepositoryAnswer<unknown> | undefined> {
    const text = (await this.context.fileSystem.read(this.#fileOf(key)).catch(() => '')).toString();
    const body = text.slice(text.indexOf('\n') + 1);
    if (!text.startsWith(`${FORMAT} ${sha256(body)}\n`)) return undefined;
    const { answer, stamps, storedAt }: Stored = JSON.parse(body);
    if (String(stampsOf(await this.#statusesOf(answer))) !== String(stamps)) return undefined;
    if (maxAgeMs === Infinity) return answer;
    const isFresh = await this.context.observe("the age of a repository's answer", isBefore(storedAt + maxAgeMs));
    return isFresh ? answer : undefined;
  }

  /** Failing to remember costs only time. */
  async write(key: string, answer: RepositoryAnswer<unknown>, askedAt: number): Promise<void> {
    const statuses = await this.#statusesOf(answer);
    // The stamp would then vouch for content that the worker may not have seen. The same millisecond counts too.
    if (statuses.slice(0, answer.consulted.length).some((status) => status && changedSince(status, askedAt - 1)))
      return;
    const body = JSON.stringify({ answer, stamps: stampsOf(statuses), storedAt: Date.now() } satisfies Stored);
    await replaceFile(this.context, this.#fileOf(key), `${FORMAT} ${sha256(body)}\n${body}`).catch(() => {});
  }

  /** Of the consulted paths, and then of the file that was found. */
  #statusesOf({ consulted, found }: RepositoryAnswer<unknown>): Promise<(FileStatus | undefined)[]> {
    const paths = typeof found === 'string' && !consulted.includes(found) ? [...consulted, found] : consulted;
    return Promise.all(paths.map((path) => this.context.fileSystem.stat(path)));
  }

  #fileOf(key: string): string {
    return join(this.context.homeDirectory, 'maven', 'answers', key);
  }
}

function stampsOf(statuses: readonly (FileStatus | undefined)[]): Stored['stamps'] {
  return statuses.map((status) => status?.stamp ?? null);
}

function isBefore(time: number): () => boolean {
  return () => Date.now() <= time;
}
