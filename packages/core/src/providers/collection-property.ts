import { PRODUCERS, type Producer, producersOf } from './producers.ts';
import { DefaultProperty, type Property } from './property.ts';
import { type Lazy, readRequired } from './provider.ts';

/** A list that scripts and plugins can each add to. Additions go after the value or convention. */
export interface ListProperty<T> extends Property<readonly T[]> {
  add(...items: Lazy<T>[]): void;
  addAll(items: Lazy<readonly T[]>): void;
}

/** A record that scripts and plugins can each add to. */
export interface MapProperty<V> extends Property<Readonly<Record<string, V>>> {
  put(key: string, value: Lazy<V>): void;
}

interface Addition {
  readonly source: unknown;
  applyTo(value: unknown): unknown;
}

/**
 * One class serves plain values, lists and records, because a decorator cannot see the type of the field
 * that it fills.
 */
export class ValueProperty<T> extends DefaultProperty<T> {
  #additions: Addition[] = [];
  readonly #empty: T | undefined;

  constructor(empty?: T) {
    super();
    this.#empty = empty;
  }

  override set(value: Lazy<T> | undefined): void {
    super.set(value);
    this.#additions = [];
  }

  add(...items: unknown[]): void {
    this.#append(items, (list = []) => [...(list as unknown[]), ...items.map(readRequired)]);
  }

  addAll(items: Lazy<readonly unknown[]>): void {
    this.#append(items, (list = []) => [...(list as unknown[]), ...readRequired(items)]);
  }

  put(key: string, value: unknown): void {
    this.#append(value, (record) => ({ ...(record as object), [key]: readRequired(value) }));
  }

  override [PRODUCERS](): Producer[] {
    return [...super[PRODUCERS](), ...producersOf(this.#additions.map(({ source }) => source))];
  }

  protected override compute(): T | undefined {
    const start: unknown = this.source === undefined ? this.#empty : super.compute();
    if (start === undefined && this.source !== undefined) return undefined;
    return this.#additions.reduce((value, addition) => addition.applyTo(value), start) as T | undefined;
  }

  #append(source: unknown, applyTo: Addition['applyTo']): void {
    this.assertMutable();
    this.#additions.push({ source, applyTo });
  }
}
