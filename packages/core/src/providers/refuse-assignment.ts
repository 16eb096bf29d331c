import { BuildError } from '../problems/problem.ts';
import { DefaultProperty } from './property.ts';

/** Scripts are not type-checked when they run, and `owner.name = 1` would otherwise cut a lazy member loose. */
export function refuseAssignment(owner: object, name: string, member: unknown): void {
  Object.defineProperty(owner, name, {
    get: () => member,
    set: () => {
      throw new BuildError({
        code: 'property-assigned',
        message: `'${name}' is a lazy property, so it cannot be assigned with '='.`,
        hint: `Write ${name}.${member instanceof DefaultProperty ? 'set' : 'from'}(…).`,
      });
    },
  });
}
