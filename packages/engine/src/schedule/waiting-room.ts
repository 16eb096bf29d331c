import type { TaskNode } from '../plan/task-node.ts';

/** Waits without a worker, and then for one. It throws `Dismissed` if the build has stopped in the meantime. */
export type StandBy = <T>(waiting: Promise<T>) => Promise<T>;

export class Dismissed extends Error {}

/** The tasks that have started, but have lent their worker to another while they wait. */
export class WaitingRoom {
  size = 0;
  readonly #eager = new Map<TaskNode, (goesOn: boolean) => void>();
  #onChange = (): void => {};

  constructor(private readonly rank: (node: TaskNode) => number) {}

  async hold<T>(node: TaskNode, waiting: Promise<T>): Promise<T> {
    this.size++;
    this.#onChange();
    await Promise.allSettled([waiting]);
    const goesOn = await new Promise<boolean>((resume) => {
      this.#eager.set(node, resume);
      this.#onChange();
    });
    if (!goesOn) throw new Dismissed();
    return waiting;
  }

  /** The first in rank of those that need only a worker. */
  get next(): TaskNode | undefined {
    return [...this.#eager.keys()].sort((a, b) => this.rank(a) - this.rank(b))[0];
  }

  release(node: TaskNode, goesOn: boolean): void {
    this.size--;
    this.#eager.get(node)?.(goesOn);
    this.#eager.delete(node);
  }

  nextChange(): Promise<void> {
    return new Promise((resolve) => (this.#onChange = resolve));
  }
}
