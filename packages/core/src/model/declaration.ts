import type { Origin } from '../problems/origin.ts';

/** What a task's inputs and outputs have in common. */
export class Declaration<Source = unknown> {
  isOptional = false;

  constructor(
    public name: string,
    readonly source: Source,
    /** The call that declared it. A decorated member has none. */
    readonly origin: Origin | undefined,
  ) {}

  optional(): this {
    this.isOptional = true;
    return this;
  }

  withName(name: string): this {
    this.name = name;
    return this;
  }
}
