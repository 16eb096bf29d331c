import type { Environment } from '../../model/command.ts';

export interface EnvironmentListener {
  onRead(name: string, value: string | undefined): void;
  /** The variables were listed. */
  onList(): void;
  onWrite(): void;
}

/** The same variables, with each use reported. */
export function tracedEnvironment(environment: Environment, listener: EnvironmentListener): Environment {
  const reading =
    <Result>(read: (target: Environment, name: string | symbol) => Result) =>
    (target: Environment, name: string | symbol): Result => {
      if (typeof name === 'string') listener.onRead(name, target[name]);
      return read(target, name);
    };
  return new Proxy(environment, {
    get: reading((target, name) => Reflect.get(target, name)),
    has: reading(Reflect.has),
    getOwnPropertyDescriptor: reading(Reflect.getOwnPropertyDescriptor),
    ownKeys(target) {
      listener.onList();
      return Reflect.ownKeys(target);
    },
    set(target, name, value) {
      listener.onWrite();
      return Reflect.set(target, name, value);
    },
    deleteProperty(target, name) {
      listener.onWrite();
      return Reflect.deleteProperty(target, name);
    },
  });
}
