import { createHash, randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { BuildContext } from '@treadle/core';
import type { RepositoryAnswer } from '@treadle/jvm';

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
    const isCurrent = String(await this.#stampsOf(answer)) === String(stamps) && Date.now() - storedAt <= maxAgeMs;
    return isCurrent ? answer : undefined;
  }

  /** Failing to remember costs only time. */
  async write(key: string, answer: RepositoryAnswer<unknown>, askedAt: number): Promise<void> {
    const { fileSystem } = this.context;
    const body = JSON.stringify({
      answer,
      stamps: await this.#stampsOf(answer),
      storedAt: Date.now(),
    } satisfies Stored);
    for (const path of answer.consulted) {
      // The stamp would then vouch for content that the worker may not have seen.
      if (((await fileSystem.stat(path))?.changedAt ?? 0) >= askedAt) return;
    }
    const file = this.#fileOf(key);
    const temporary = `${file}.${randomUUID()}.tmp`;
    try {
      await fileSystem.makeDirectory(dirname(file));
      await fileSystem.write(temporary, `${FORMAT} ${sha256(body)}\n${body}`);
      await fileSystem.rename(temporary, file);
    } catch {
      await fileSystem.remove(temporary).catch(() => {});
    }
  }

  #stampsOf({ consulted, found }: RepositoryAnswer<unknown>): Promise<(string | null)[]> {
    const paths = typeof found === 'string' ? [...consulted, found] : consulted;
    return Promise.all(paths.map(async (path) => (await this.context.fileSystem.stat(path))?.stamp ?? null));
  }

  #fileOf(key: string): string {
    return join(this.context.homeDirectory, 'maven', 'answers', key);
  }
}
