import { badFile } from '../support/data-files.ts';
import { pathFrom } from '../support/paths.ts';
import { readReferences, readTsConfig, type TsConfig, unlessBroken } from '../tsconfig/tsconfig.ts';
import type { LocalPackage } from './local-package.ts';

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

/** Those in the package, as far as they can be read now: one may extend a file that is yet to be installed or generated. */
export function readableTsConfigs(owner: LocalPackage, start: string): TsConfig[] {
  const read = (file: string): TsConfig => readTsConfig(owner.read, file, true);
  return unlessBroken(() => followReferences(owner, start).own.map(read)) ?? [];
}
