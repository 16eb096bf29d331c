import type { TaskNode } from '../../model/task-node.ts';
import { StoppedWhileWaiting } from '../../model/task-node.ts';

/** The tasks that have started, but have lent their worker to another while they wait. */
export class WaitingTasks {
  size = 0;
  readonly #resumable = new Map<TaskNode, (goesOn: boolean) => void>();
  #onChange = (): void => {};

  constructor(private readonly rank: (node: TaskNode) => number) {}

  async hold<T>(node: TaskNode, waiting: Promise<T>): Promise<T> {
    this.size++;
    this.#onChange();
    await Promise.allSettled([waiting]);
    const goesOn = await new Promise<boolean>((resume) => {
      this.#resumable.set(node, resume);
      this.#onChange();
    });
    if (!goesOn) throw new StoppedWhileWaiting();
    return waiting;
  }

  /** The first in rank of those that need only a worker. */
  get next(): TaskNode | undefined {
    return [...this.#resumable.keys()].sort((a, b) => this.rank(a) - this.rank(b))[0];
  }

  release(node: TaskNode, goesOn: boolean): void {
    this.size--;
    this.#resumable.get(node)?.(goesOn);
    this.#resumable.delete(node);
  }

  nextChange(): Promise<void> {
    return new Promise((resolve) => (this.#onChange = resolve));
  }
}
