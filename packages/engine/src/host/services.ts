import type { BuildContext, ServiceDefinition } from '@treadle/core';
import { withoutScope } from './task-scope.ts';

/** The services of one build. */
export class Services {
  readonly #created = new Map<string, { definition: ServiceDefinition<unknown>; instance: unknown }>();

  constructor(private readonly context: BuildContext) {}

  get<T>(definition: ServiceDefinition<T>): T {
    let service = this.#created.get(definition.id);
    if (!service) {
      // A service outlives the task that happens to ask first, so it must not inherit that task's scope.
      service = { definition, instance: withoutScope(() => definition.create(this.context)) };
      this.#created.set(definition.id, service);
    }
    return service.instance as T;
  }

  /** Closes the newest first, and returns what was thrown. */
  async closeAll(): Promise<unknown[]> {
    const errors: unknown[] = [];
    const services = [...this.#created.values()].reverse();
    this.#created.clear();
    for (const { definition, instance } of services) {
      try {
        await definition.close?.(instance);
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }
}
