import type { LocalPackage } from '../packages/local-package.ts';
import { outermost } from '../paths.ts';
import { emitsBesideSources } from './beside-sources.ts';
import { followReferences, unlessBroken } from './references.ts';
import { isSolution, outputFolders, readTsConfig, type TsConfig } from './tsconfig.ts';

/** What tasks other than the compiler's need to know of a package's tsconfigs. */
export interface Survey {
  readonly files: readonly string[];
  readonly outputs: readonly string[];
  /** The tsconfigs whose outputs are beside their sources, and so not in `outputs`. */
  readonly inPlace: readonly TsConfig[];
}

/** It takes what can be read now: a tsconfig may extend a file that is yet to be installed or generated. */
export function survey(owner: LocalPackage): Survey {
  const start = owner.tsconfig.get().path;
  const configs =
    unlessBroken(() => followReferences(owner, start).own.map((file) => readTsConfig(owner.read, file, true))) ?? [];
  return {
    files: [...new Set([start, ...configs.flatMap(({ chain }) => chain)])],
    outputs: outermost(configs.filter((config) => !isSolution(config)).flatMap(outputFolders)),
    inPlace: owner.builder ? [] : configs.filter((config) => !isSolution(config) && emitsBesideSources(config)),
  };
}
