import { BuildError } from '@treadle/core';
import { badFile } from '../data-files.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { pathFrom } from '../paths.ts';
import { readReferences } from './tsconfig.ts';

export interface ConfigFiles {
  /** Those in the package, each after the ones that it refers to. */
  readonly own: readonly string[];
  /** Those that these refer to in other packages. */
  readonly foreign: readonly string[];
}

/** Follows the references of a tsconfig for as long as they stay in the package. */
export function followReferences(owner: LocalPackage, start: string): ConfigFiles {
  const [own, foreign] = [new Set<string>(), new Set<string>()];
  function visit(file: string, trail: readonly string[]): void {
    if (trail.includes(file)) throw badFile("The tsconfig refers to itself, through 'references'.", { file });
    for (const target of readReferences(owner.read, file)) {
      if (owner.read(target) === undefined) {
        throw badFile(`The tsconfig refers to '${pathFrom(owner.directory, target)}', which was not found.`, { file });
      }
      if (owner.set.ownerOf(target) !== owner) foreign.add(target);
      else if (!own.has(target)) visit(target, [...trail, file]);
    }
    own.add(file);
  }
  visit(start, []);
  return { own: [...own], foreign: [...foreign] };
}

/** The tsconfigs of other packages that this one's refer to. */
export function referencesOut(owner: LocalPackage): readonly string[] {
  return unlessBroken(() => followReferences(owner, owner.tsconfig.get().path).foreign) ?? [];
}

/** A missing or broken tsconfig is for `compileTypeScript` to report. The other tasks may do without it. */
export function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}
