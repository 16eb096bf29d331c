import { BuildError } from '../problems/problem.ts';
import { PRODUCERS, type Produced, type Producer, producersOf } from './producers.ts';
import { noteSecretRead } from './secrecy.ts';

/** A value that is worked out when it is read. It carries the task that produces it, if there is one. */
export interface Provider<T> {
  /** Returns the value, or fails with a message that says what is missing. */
  get(): T;
  /** Returns the value, or `undefined` if there is none. */
  orUndefined(): T | undefined;
  /** Provides this value or, if there is none, the fallback. */
  orElse<F = T>(fallback: F | Provider<F>): Provider<T | F>;
  /** Provides the transformed value. It has none if this has none, or if `transform` returns `undefined`. */
  map<R>(transform: (value: T) => R | undefined): Provider<R>;
  /** Provides the value of the provider that `transform` returns. */
  flatMap<R>(transform: (value: T) => Provider<R> | undefined): Provider<R>;
  /** Combines two values. It has none unless both have one. */
  zip<U, R>(other: Provider<U>, combine: (value: T, other: U) => R | undefined): Provider<R>;
  /** Provides the same value, marked so that it, and whatever is made from it, is never shown or stored. */
  secret(): Provider<T>;
}

/** A value, or a provider of one. */
export type Lazy<T> = T | Provider<T>;

export abstract class BaseProvider<T> implements Provider<T>, Produced {
  abstract orUndefined(): T | undefined;
  abstract [PRODUCERS](): Producer[];
  /** The named values that this one comes from, nearest first, to explain why it is missing. */
  abstract sourceNames(): string[];

  get(): T {
    const value = this.orUndefined();
    if (value === undefined) throw missingValue(this.sourceNames());
    return value;
  }

  orElse<F>(fallback: Lazy<F>): Provider<T | F> {
    return new ComputedProvider<T | F>({
      read: () => this.orUndefined() ?? read(fallback),
      producers: () => producersOf([this, fallback]),
      names: () => [...this.sourceNames(), ...sourceNamesOf(fallback)],
    });
  }

  map<R>(transform: (value: T) => R | undefined): Provider<R> {
    return new ComputedProvider(mapping(this, transform));
  }

  flatMap<R>(transform: (value: T) => Provider<R> | undefined): Provider<R> {
    const inner = this.map(transform);
    return new ComputedProvider<R>({
      read: () => read(inner.orUndefined()),
      producers: () => this.flatMapProducers(inner),
      names: () => sourceNamesOf(inner.orUndefined() ?? this),
    });
  }

  zip<U, R>(other: Provider<U>, combine: (value: T, other: U) => R | undefined): Provider<R> {
    return new ComputedProvider<R>({
      read: () => {
        const [left, right] = [this.orUndefined(), other.orUndefined()];
        return left === undefined || right === undefined ? undefined : combine(left, right);
      },
      producers: () => producersOf([this, other]),
      names: () => sourceNamesOf(this.orUndefined() === undefined ? this : other),
    });
  }

  secret(): Provider<T> {
    return this.map((value) => {
      noteSecretRead(value);
      return value;
    });
  }

  /** A provider in a template string is always a slip, and would end up as "[object Object]" in a file name. */
  [Symbol.toPrimitive](): never {
    throw new BuildError({
      code: 'provider-as-text',
      message: `${capitalize(this.sourceNames()[0] ?? 'a provider')} was used as text, but it is a lazy value.`,
      hint: 'Build the text with .map((value) => …), or call .get() inside an action.',
    });
  }

  protected flatMapProducers(inner: Provider<unknown>): Producer[] {
    const outer = this[PRODUCERS]();
    try {
      return [...outer, ...producersOf(inner.orUndefined())];
    } catch (error) {
      // The transform may need files that the outer tasks have not written yet.
      if (outer.length === 0) throw error;
      return outer;
    }
  }
}

export interface Computation<T> {
  read(): T | undefined;
  producers?(): Producer[];
  names?(): string[];
}

export class ComputedProvider<T> extends BaseProvider<T> {
  readonly #computation: Computation<T>;

  constructor(computation: Computation<T>) {
    super();
    this.#computation = computation;
  }

  orUndefined(): T | undefined {
    return this.#computation.read() ?? undefined;
  }

  [PRODUCERS](): Producer[] {
    return this.#computation.producers?.() ?? [];
  }

  sourceNames(): string[] {
    return this.#computation.names?.() ?? [];
  }
}

export function mapping<T, R>(source: Provider<T>, transform: (value: T) => R | undefined): Computation<R> {
  return {
    read: () => {
      const value = source.orUndefined();
      return value === undefined ? undefined : transform(value);
    },
    producers: () => producersOf(source),
    names: () => sourceNamesOf(source),
  };
}

/** Tells a provider from a plain value. */
export function isProvider(value: unknown): value is Provider<unknown> {
  return value instanceof BaseProvider;
}

export function read<T>(value: Lazy<T> | undefined): T | undefined {
  return value instanceof BaseProvider ? value.orUndefined() : ((value as T | undefined) ?? undefined);
}

export function readRequired<T>(value: Lazy<T>): T {
  return value instanceof BaseProvider ? value.get() : (value as T);
}

export function sourceNamesOf(value: unknown): string[] {
  return value instanceof BaseProvider ? value.sourceNames() : [];
}

export function missingValue([name = 'a provider', ...sources]: string[], hint?: string): BuildError {
  return new BuildError({
    code: 'missing-value',
    message: `${capitalize(name)} has no value.`,
    detail: sources.length > 0 ? `It comes from ${sources.at(-1)}, which is not set.` : undefined,
    hint: hint ?? 'Give it a value, or a fallback with .orElse(…).',
  });
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
