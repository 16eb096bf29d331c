import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { BuildContext, ServiceDefinition } from '@treadle/core';
import { closeServices, type OpenService } from '../host/services.ts';

/** The services that outlive their build. */
export class LastingServices {
  readonly #open = new Map<string, OpenService & { readonly children: readonly ChildProcess[] }>();

  /** The processes that they started when they were created. Ctrl-C leaves these to the services themselves. */
  get processIds(): number[] {
    return [...this.#open.values()].flatMap(({ children }) => children.flatMap(({ pid }) => pid ?? []));
  }

  get<T>(definition: ServiceDefinition<T>, context: BuildContext): T {
    const earlier = this.#open.get(definition.id);
    if (earlier && definition.isReusable?.(earlier.instance as T, context)) return earlier.instance as T;
    this.#open.delete(definition.id);
    if (earlier) void closeServices([earlier]);

    const children: ChildProcess[] = [];
    const note = (message: unknown): void => void children.push((message as { process: ChildProcess }).process);
    subscribe('child_process', note);
    try {
      const instance = definition.create(context);
      this.#open.set(definition.id, { definition, instance, children });
      return instance;
    } finally {
      unsubscribe('child_process', note);
    }
  }

  closeAll(): Promise<unknown[]> {
    const services = [...this.#open.values()];
    this.#open.clear();
    return closeServices(services);
  }
}
