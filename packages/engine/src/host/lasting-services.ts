import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { BuildContext, ServiceDefinition } from '@treadle/core';
import { closeServices, type OpenService } from './services.ts';

interface LastingService extends OpenService {
  readonly code: string | undefined;
  readonly children: readonly ChildProcess[];
}

/** The services that outlive their build. */
export class LastingServices {
  readonly #open = new Map<string, LastingService>();

  /** The processes that they started when they were created. Ctrl-C leaves these to the services themselves. */
  get processIds(): number[] {
    return [...this.#open.values()].flatMap(({ children }) => children.flatMap(({ pid }) => pid ?? []));
  }

  /** `code` stands for the scripts that define the service. An instance that other code has made is never reused. */
  get<T>(definition: ServiceDefinition<T>, context: BuildContext, code: string | undefined): T {
    const earlier = this.#open.get(definition.id);
    if (earlier && earlier.code === code && definition.isReusable?.(earlier.instance as T, context)) {
      return earlier.instance as T;
    }
    this.#open.delete(definition.id);
    if (earlier) void closeServices([earlier]);

    const children: ChildProcess[] = [];
    const note = (message: unknown): void => void children.push((message as { process: ChildProcess }).process);
    subscribe('child_process', note);
    try {
      const instance = definition.create(context);
      this.#open.set(definition.id, { definition, instance, code, children });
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
