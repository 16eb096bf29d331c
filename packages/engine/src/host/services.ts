import { type BuildContext, BuildError, type ServiceDefinition } from '@treadle/core';
import { stateOf } from '@treadle/core/host';
import { currentScope, withoutScope } from './scope/task-scope.ts';

export interface OpenService {
  readonly definition: ServiceDefinition<unknown>;
  readonly instance: unknown;
}

/** The services that one build uses. */
export class Services {
  readonly #used = new Map<string, OpenService>();

  constructor(
    private readonly context: BuildContext,
    private readonly getLasting: <T>(definition: ServiceDefinition<T>) => T,
    /** Gives the build's own services a scope, in which what they print is no task's output. */
    private readonly inOwnScope: <T>(work: () => T) => T,
  ) {}

  get<T>(definition: ServiceDefinition<T>): T {
    if (definition.maxParallelUsages !== undefined) requireDeclared(definition);
    let service = this.#used.get(definition.id);
    if (!service) {
      // A service outlives the task that happens to ask first, so it must not inherit that task's scope.
      const instance = withoutScope(() =>
        definition.isReusable ? this.getLasting(definition) : this.inOwnScope(() => definition.create(this.context)),
      );
      service = { definition, instance };
      this.#used.set(definition.id, service);
    }
    return service.instance as T;
  }

  /** Closes those that do not outlive the build, and returns what was thrown. */
  closeAll(): Promise<unknown[]> {
    const own = [...this.#used.values()].filter(({ definition }) => !definition.isReusable);
    this.#used.clear();
    return this.inOwnScope(() => closeServices(own));
  }
}

/** The scheduler can keep to a limit only for the tasks that it knows to use the service. */
function requireDeclared({ id }: ServiceDefinition<unknown>): void {
  const task = currentScope()?.task;
  if (!task || stateOf(task).services.some((service) => service.id === id)) return;
  throw new BuildError({
    code: 'undeclared-service',
    message: `Task '${task.path}' uses the service '${id}', which has a limit on parallel use, without saying so.`,
    hint: 'Call task.usesService(…) where the task is configured.',
  });
}

/** Closes the newest first, and returns what was thrown. */
export async function closeServices(services: readonly OpenService[]): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (const { definition, instance } of services.toReversed()) {
    try {
      if (definition.close) await definition.close(instance);
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}
