import { dirname, join, resolve } from 'node:path';
import { type FileSource, isWithin } from '@treadle/core';
import { isData, isTextList, parseJson } from '../support/data-files.ts';
import { once } from '../support/once.ts';
import { nearestTsConfigs } from '../tsconfig/nearest-tsconfigs.ts';
import type { LocalPackage } from './local-package.ts';

const HAS_IMPORTS = /\.([cm]?[jt]sx?|css|vue|svelte)$/;
const PATH_LIKE = /(?<=['"`(])[\w.@#~$][^'"`()\r\n]{0,250}(?=['"`)])/g;
const EXTENSIONS = '.ts .tsx .mts .cts .d.ts .d.mts .d.cts .js .jsx .mjs .cjs .json .css'.split(' ');

/** Where a tsconfig says that a name without a dot in front may be. */
type Alias = (specifier: string) => string[];

/**
 * Tells `--affected` where the package's imports lead outside it and its dependencies. The tools know that exactly,
 * but only once they have run. So any text in a source that could be an import is taken for one.
 */
export async function importableFiles(owner: LocalPackage): Promise<FileSource> {
  const { project, directory, set } = owner;
  const { fileSystem } = project.context;
  const aliases = aliasesOf(owner);
  const declared = new Set([owner, ...set.graph().usedBy(owner)]);
  const undeclared = once(() => [...set.byDirectory.values()].filter((other) => !declared.has(other)));
  const targetsOf = (text: string, file: string): string[] => {
    if (/^\.\.?(\/|$)/.test(text)) return [resolve(dirname(file), text.replace(/\?.*/, ''))];
    const named = undeclared().filter(({ manifest }) => `${text}/`.startsWith(`${manifest.name}/`));
    return [...named.map((other) => other.directory), ...aliases.flatMap((alias) => alias(text))];
  };

  const reached: FileSource[] = [];
  const targets = new Set<string>();
  const files = new Set((await owner.sources().files()).map(({ path }) => path));
  for (const file of files) {
    if (!HAS_IMPORTS.test(file)) continue;
    for (const [text] of (await fileSystem.read(file)).toString().matchAll(PATH_LIKE)) {
      for (const target of targetsOf(text, file)) {
        if (isWithin(directory, target) || targets.has(target)) continue;
        targets.add(target);
        // A folder above the package holds all the others, and can be imported only by its index.
        const isAbove = isWithin(target, directory);
        const stem = isAbove ? join(target, 'index') : target.replace(/\.[cm]?jsx?$/, '');
        const candidates = EXTENSIONS.map((extension) => stem + extension);
        const source = project.files(
          candidates,
          isAbove ? [] : project.fileTree(target, { exclude: '**/node_modules' }),
        );
        reached.push(source);
        for (const { path, status } of await source.entries()) if (status.kind === 'file') files.add(path);
      }
    }
  }
  return [reached, nearestTsConfigs(owner, Array.from(files, dirname))];
}

/** Which of the tsconfigs wins does not matter here, so all count. */
function aliasesOf(owner: LocalPackage): Alias[] {
  const { tsconfigs, read, directory } = owner;
  const configs = [...new Set([...tsconfigs().files, ...nearestTsConfigs(owner, [directory])])].flatMap((file) => {
    const options = parseJson(read(file) ?? '{}', file, true).compilerOptions;
    return isData(options) ? { folder: dirname(file), options } : [];
  });
  const locate = (base: string, path: string): string =>
    resolve(
      base,
      path.replace(/^\$\{configDir\}/, () => directory),
    );
  const baseUrls = configs.flatMap(({ folder, options: { baseUrl } }) =>
    typeof baseUrl === 'string' ? locate(folder, baseUrl) : [],
  );

  const aliases: Alias[] = [(specifier) => baseUrls.map((base) => resolve(base, specifier))];
  for (const { folder, options } of configs) {
    for (const [pattern, places] of Object.entries(isData(options.paths) ? options.paths : {})) {
      if (!isTextList(places)) continue;
      const [prefix = '', suffix] = pattern.split('*');
      aliases.push((specifier) => {
        const fits =
          suffix === undefined ? specifier === prefix : specifier.startsWith(prefix) && specifier.endsWith(suffix);
        const star = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
        const paths = fits ? places.map((place) => place.replace('*', () => star)) : [];
        return paths.flatMap((path) => [folder, ...baseUrls].map((base) => locate(base, path)));
      });
    }
  }
  return aliases;
}
