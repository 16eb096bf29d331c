import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isWithin, type Task } from '@treadle/core';
import type { LocalPackage } from '../packages/local-package.ts';
import { readableTsConfigs } from '../packages/tsconfig-references.ts';
import { outputFolders, type TsConfig } from '../tsconfig/tsconfig.ts';

const NAMED_TSCONFIG = /(?<=\s(?:-p|--project|-b|--build)[\s=]+["']?)[\w./-]+\.json/g;

/**
 * A script's outputs are removed before it runs, but tsc trusts its `.tsbuildinfo` over the disk and would write nothing.
 * So the record of each tsconfig that writes into those folders goes as well.
 */
export function removeBuildInfoWithOutputs(
  task: Task,
  owner: LocalPackage,
  folders: readonly string[],
  files: readonly string[],
): void {
  const { providers, context } = owner.project;
  const fills = (config: TsConfig): boolean =>
    outputFolders(config).some((output) =>
      folders.some((folder) => isWithin(folder, output) || isWithin(output, folder)),
    );
  const records = providers.of(() => {
    const all = configsOf(owner).filter(
      (config) => (config.options.composite || config.options.incremental) && fills(config),
    );
    return [...new Set(all.map(buildInfoOf))];
  });
  const isUndeclared = (path: string): boolean => ![...folders, ...files].some((output) => isWithin(output, path));
  const isOwn = (path: string): boolean =>
    isWithin(owner.directory, path) && !path.includes(`${sep}node_modules${sep}`);
  task.outputs
    .fileList(records.map((paths) => paths.filter((path) => isUndeclared(path) && isOwn(path))))
    .withName('tsbuildinfo')
    .adoptOverwritten();

  const remove = (paths: readonly string[]): Promise<unknown> =>
    Promise.all(paths.map((path) => context.fileSystem.remove(path)));
  task.doFirst(() => remove(records.get()));
  // One that stayed would mislead a tsc that is run by hand after `clean`.
  task.doLast(() => remove(records.get().filter(isUndeclared)));
}

/** The package's own, and any that its scripts name, since one script may run another. */
function configsOf(owner: LocalPackage): TsConfig[] {
  const named = Object.values(owner.manifest.scripts ?? {}).flatMap(
    (script) => String(script).match(NAMED_TSCONFIG) ?? [],
  );
  const starts = new Set(
    [owner.tsconfig.get().path, 'tsconfig.json', ...named].map((path) => resolve(owner.directory, path)),
  );
  return [...starts].flatMap((start) => readableTsConfigs(owner, start));
}

/** Where tsc puts it. */
function buildInfoOf({ file, options: { tsBuildInfoFile, outFile, outDir, rootDir } }: TsConfig): string {
  if (tsBuildInfoFile) return tsBuildInfoFile;
  if (outFile) return outFile.replace(/(\.[cm]?js)?$/, '.tsbuildinfo');
  const beside = join(dirname(file), `${basename(file, '.json')}.tsbuildinfo`);
  return outDir ? resolve(outDir, relative(rootDir ?? dirname(file), beside)) : beside;
}
