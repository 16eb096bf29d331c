import type { Progress } from '@treadle/core';

const INTERVAL_MS = 3000;

/** Picks the reports of progress that are worth a line: none of a quick task, and few of a slow one. */
export class ProgressLines {
  readonly #quietSince = new Map<string, number>();

  constructor(private readonly showsAll: boolean) {}

  lineFor(task: string, progress: Progress): string | undefined {
    const now = Date.now();
    if (!this.#quietSince.has(task)) this.#quietSince.set(task, now);
    if (!this.showsAll && now - (this.#quietSince.get(task) as number) < INTERVAL_MS) return undefined;
    this.#quietSince.set(task, now);
    const text = describeProgress(progress);
    return text ? `${text}\n` : undefined;
  }
}

export function describeProgress({ message, done, total }: Progress): string {
  const count = done === undefined ? undefined : `[${done}${total === undefined ? '' : `/${total}`}]`;
  return [count, message].filter(Boolean).join(' ');
}
