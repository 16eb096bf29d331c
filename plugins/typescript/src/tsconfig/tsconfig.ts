import { dirname, resolve } from 'node:path';
import { BuildError, isWithin } from '@treadle/core';
import { badFile, type Data, isData, isTextList, parseJson, type ReadText } from '../support/data-files.ts';
import { outermost } from '../support/paths.ts';
import { resolveExtends } from './resolve-extends.ts';

interface CompilerOptions {
  readonly rootDir?: string;
  readonly outDir?: string;
  readonly declarationDir?: string;
  readonly outFile?: string;
  readonly tsBuildInfoFile?: string;
  readonly typeRoots?: readonly string[];
  readonly types?: readonly string[];
  readonly noEmit?: boolean;
  readonly emitDeclarationOnly?: boolean;
  readonly declaration?: boolean;
  readonly declarationMap?: boolean;
  readonly sourceMap?: boolean;
  readonly jsx?: string;
  readonly composite?: boolean;
  readonly incremental?: boolean;
  readonly allowJs?: boolean;
  readonly checkJs?: boolean;
}

interface Inheritable {
  readonly options: CompilerOptions;
  readonly files?: readonly string[];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** The file itself, and all that it extends. */
  readonly chain: readonly string[];
}

/** A tsconfig with all that it inherits. Its paths and patterns are absolute. */
export interface TsConfig extends Inheritable {
  readonly file: string;
  readonly references: readonly string[];
}

const PATH_OPTIONS = ['rootDir', 'outDir', 'declarationDir', 'outFile', 'tsBuildInfoFile'];
const LISTS = ['files', 'include', 'exclude'] as const;
// biome-ignore lint/suspicious/noTemplateCurlyInString: this is how tsc spells it
const CONFIG_DIR = '${configDir}';

/** With `skipsMissing`, a file that it extends need not be there yet. */
export function readTsConfig(read: ReadText, file: string, skipsMissing = false): TsConfig {
  function load(current: string, trail: readonly string[]): Inheritable {
    if (trail.includes(current)) throw badFile("The tsconfig extends itself, through 'extends'.", { file: current });
    const data = readData(read, current);
    const parents = [data.extends ?? []].flat();
    if (!isTextList(parents)) throw badFile("'extends' must be a path or a list of paths.", { file: current });
    let merged: Inheritable = { options: {}, chain: [] };
    for (const entry of parents) {
      const parent = resolveExtends(read, entry, current);
      if (parent) merged = merge(merged, load(parent, [...trail, current]));
      else if (!skipsMissing) {
        const hint = entry.startsWith('.') ? 'Correct the path.' : 'Add that package to the devDependencies.';
        throw badFile(`The tsconfig extends '${entry}', which was not found.`, { file: current }, hint);
      }
    }
    return merge(merged, ownPart(data, current, dirname(file)));
  }
  return { ...load(file, []), file, references: readReferences(read, file) };
}

/** These are never inherited, so they are known before anything is installed. */
export function readReferences(read: ReadText, file: string): string[] {
  const references = readData(read, file).references ?? [];
  if (!Array.isArray(references) || references.some((reference) => typeof reference?.path !== 'string')) {
    throw badFile("'references' must be a list of objects with a 'path'.", { file });
  }
  return references.map(({ path }) => {
    const target = resolve(dirname(file), path.replaceAll('\\', '/'));
    return target.endsWith('.json') ? target : resolve(target, 'tsconfig.json');
  });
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

/** Whether it only lists references. */
export function isSolution({ files, include }: TsConfig): boolean {
  return (files ?? include) !== undefined && !files?.length && !include?.length;
}

/** The folders that tsc writes. There are none if it writes nothing, or would write among the sources. */
export function outputFolders({ file, options, include = [] }: TsConfig): string[] {
  const { outDir, outFile, declarationDir, noEmit, emitDeclarationOnly, declaration, composite } = options;
  const code = outFile ? dirname(outFile) : outDir;
  const declarations = declaration || composite ? [declarationDir ?? code] : [];
  const folders = emitDeclarationOnly ? [declarationDir ?? code] : [code, ...declarations];
  const isApart = (folder: string | undefined): folder is string =>
    folder !== undefined && ![file, ...include].some((path) => isWithin(folder, path));
  return !noEmit && folders.every(isApart) ? outermost(folders) : [];
}

function readData(read: ReadText, file: string): Data {
  const text = read(file);
  if (text === undefined) throw badFile('There is no such tsconfig.', { file });
  return parseJson(text, file, true);
}

function ownPart(data: Data, file: string, configDirectory: string): Inheritable {
  const absolute = (text: string): string => {
    const path = text.replaceAll('\\', '/');
    return path.startsWith(CONFIG_DIR)
      ? resolve(configDirectory, `./${path.slice(CONFIG_DIR.length)}`)
      : resolve(dirname(file), path);
  };
  const listOf = (name: string, value: unknown): string[] => {
    if (!isTextList(value)) throw badFile(`'${name}' must be a list of text.`, { file });
    return name === 'types' ? value : value.map(absolute);
  };
  const given = data.compilerOptions ?? {};
  if (!isData(given)) throw badFile("'compilerOptions' must be an object.", { file });

  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    // null takes back what is inherited.
    if (value === null) options[name] = undefined;
    else if (name === 'typeRoots' || name === 'types') options[name] = listOf(name, value);
    else if (!PATH_OPTIONS.includes(name)) options[name] = value;
    else if (typeof value === 'string') options[name] = absolute(value);
    else throw badFile(`'${name}' must be a path.`, { file });
  }
  const lists = LISTS.filter((name) => data[name] != null).map((name) => [name, listOf(name, data[name])]);
  return { ...Object.fromEntries(lists), options, chain: [file] };
}

function merge(weaker: Inheritable, stronger: Inheritable): Inheritable {
  const [options, chain] = [{ ...weaker.options, ...stronger.options }, [...weaker.chain, ...stronger.chain]];
  return { ...weaker, ...stronger, options, chain };
}
