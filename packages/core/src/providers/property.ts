import { BuildError } from '../problems/problem.ts';
import { PRODUCERS, type Producer, producersOf } from './producers.ts';
import { BaseProvider, capitalize, type Lazy, type Provider, read, sourceNamesOf } from './provider.ts';
import { noteSecretRead, readTrackingSecrets } from './secrecy.ts';

/** A provider that can be set. A task's properties are final once the task starts. */
export interface Property<T, Settable = T> extends Provider<T> {
  /** Sets the value, or links it to a provider. `undefined` goes back to the convention. */
  set(value: Settable | Provider<Settable> | undefined): void;
  /** Sets the value that is used as long as `set` has not been called. */
  convention(value: Settable | Provider<Settable> | undefined): this;
}

export class DefaultProperty<T, Settable = T> extends BaseProvider<T> implements Property<T, Settable> {
  /** What messages call this property. */
  displayName: string | undefined;
  /** The task that has this property as an output. */
  producer: Producer | undefined;
  #explicit: Lazy<Settable> | undefined;
  #convention: Lazy<Settable> | undefined;
  #isFinal = false;
  #finalValue: { value: T | undefined; secret: boolean } | undefined;
  #isVisiting = false;

  constructor(displayName?: string) {
    super();
    this.displayName = displayName;
  }

  set(value: Lazy<Settable> | undefined): void {
    this.assertMutable();
    this.#explicit = value;
  }

  convention(value: Lazy<Settable> | undefined): this {
    this.assertMutable();
    this.#convention = value;
    return this;
  }

  /** Refuses further changes, and keeps the value of the next read. */
  finalize(): void {
    this.#isFinal = true;
  }

  orUndefined(): T | undefined {
    if (!this.#isFinal) return this.#visit(() => this.compute());
    this.#finalValue ??= readTrackingSecrets(() => this.#visit(() => this.compute()));
    if (this.#finalValue.secret) noteSecretRead();
    return this.#finalValue.value;
  }

  [PRODUCERS](): Producer[] {
    return this.producer ? [this.producer] : this.#visit(() => producersOf(this.source));
  }

  sourceNames(): string[] {
    return [...(this.displayName ? [this.displayName] : []), ...sourceNamesOf(this.source)];
  }

  protected get source(): Lazy<Settable> | undefined {
    return this.#explicit ?? this.#convention;
  }

  protected compute(): T | undefined {
    return read(this.source) as T | undefined;
  }

  protected assertMutable(): void {
    if (!this.#isFinal) return;
    throw new BuildError({
      code: 'final-value',
      message: `${this.#subject} cannot change, because its task has started.`,
      hint: 'Set it while configuring the task. A provider can work out the value later.',
    });
  }

  get #subject(): string {
    return capitalize(this.displayName ?? 'a property');
  }

  #visit<R>(look: () => R): R {
    if (this.#isVisiting) {
      throw new BuildError({
        code: 'circular-value',
        message: `${this.#subject} is defined in terms of itself.`,
        hint: 'Read the old value with .get() first, then set the new one.',
      });
    }
    this.#isVisiting = true;
    try {
      return look();
    } finally {
      this.#isVisiting = false;
    }
  }
}
