import { outermost } from '../support/paths.ts';
import { emitsBesideSources } from '../tsconfig/beside-sources.ts';
import { isSolution, outputFolders, type TsConfig } from '../tsconfig/tsconfig.ts';
import type { LocalPackage } from './local-package.ts';
import { readableTsConfigs } from './tsconfig-references.ts';

/** What tasks other than the compiler's need to know of a package's tsconfigs. */
export interface TsConfigSummary {
  readonly files: readonly string[];
  readonly outputs: readonly string[];
  /** The tsconfigs whose outputs are beside their sources, and so not in `outputs`. */
  readonly inPlace: readonly TsConfig[];
}

export function summarizeTsConfigs(owner: LocalPackage): TsConfigSummary {
  const start = owner.tsconfig.get().path;
  const configs = readableTsConfigs(owner, start);
  const compiled = configs.filter((config) => !isSolution(config));
  return {
    files: [...new Set([start, ...configs.flatMap(({ chain }) => chain)])],
    outputs: outermost(compiled.flatMap(outputFolders)),
    inPlace: owner.builder ? [] : compiled.filter(emitsBesideSources),
  };
}
