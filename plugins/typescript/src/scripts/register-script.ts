import { resolve } from 'node:path';
import { BuildError, didYouMean, type FileSource, isWithin, type TaskProvider } from '@treadle/core';
import type { LocalPackage } from '../packages/local-package.ts';
import { summarizeTsConfigs } from '../packages/tsconfig-summary.ts';
import { isTextList } from '../support/data-files.ts';
import { patternsBelow } from '../support/paths.ts';
import { settingsAbove } from '../tools/package-inputs.ts';
import { declareScratch } from '../tools/scratch.ts';
import { removeBuildInfoWithOutputs } from './build-info.ts';
import { PackageScript } from './package-script.ts';
import { declareVariables } from './script-variables.ts';

/** What a script reads and writes. Paths are relative to the package. */
export interface ScriptOptions {
  /** The folders that it writes. With this or `outputFiles`, even if empty, it is cached. Otherwise it always runs. */
  readonly outputs?: readonly string[];
  /** The single files that it writes. */
  readonly outputFiles?: readonly string[];
  /**
   * Globs, where `!` excludes. Default: the package's files, and the settings files in the folders above it.
   * As in Turborepo, `$TURBO_DEFAULT$` stands for that default, and `$TURBO_ROOT$/` for the workspace's folder.
   */
  readonly inputs?: readonly string[];
  /** The environment variables that count, where `*` is any text and `!` excludes. */
  readonly env?: readonly string[];
  /** Default: the script's name in camel case, with `Script` added if a task has that name. */
  readonly taskName?: string;
}

const LISTS = ['outputs', 'outputFiles', 'inputs', 'env'];
const GLOB = /[*?[{]/;
const DEFAULT_INPUTS = '$TURBO_DEFAULT$';
const FROM_ROOT = '$TURBO_ROOT$/';

export function registerScript(
  owner: LocalPackage,
  script: string,
  options: ScriptOptions = {},
): TaskProvider<PackageScript> {
  checkOptions(script, options);
  const { project } = owner;
  const { inputs = [DEFAULT_INPUTS], env = [] } = options;
  const [folders, files] = [options.outputs, options.outputFiles].map((paths = []) =>
    paths.map((path) => outputPath(owner, path)),
  ) as [string[], string[]];
  owner.scripts.add(script);
  owner.scriptOutputs.push(...folders, ...files);

  const name = script.replace(/[^\p{L}\p{N}]+(.?)/gu, (_, next) => next.toUpperCase());
  const taskName = options.taskName ?? (project.tasks.names.includes(name) ? `${name}Script` : name);
  const provider: TaskProvider<PackageScript> = project.tasks.register(taskName, PackageScript, (task) => {
    task.group = 'scripts';
    task.description = `Runs the script '${script}'.`;
    task.script.set(script);
    task.inputs.files(() => matchingFiles(owner, inputs, [...folders, ...files])).withName('sources');
    task.inputs
      .files(project.providers.of(() => (owner.generators.has(provider) ? [] : owner.generatedSources)))
      .withName('generated sources');
    // What tsc writes beside the sources is among the script's inputs.
    const isAfterTsc = (): boolean => !owner.generators.has(provider) && summarizeTsConfigs(owner).inPlace.length > 0;
    task.dependsOn(project.providers.of(() => (isAfterTsc() ? owner.compiled : [])));
    declareVariables(task, env);
    if (!options.outputs && !options.outputFiles) return;

    if (folders.length + files.length === 0) declareScratch(task);
    for (const folder of folders) task.outputs.dir(folder).adoptOverwritten();
    for (const file of files) task.outputs.file(file).adoptOverwritten();
    if (folders.length > 0) removeBuildInfoWithOutputs(task, owner, folders, files);
    task.outputs.cacheIf(() => true);
  });
  return provider;
}

/** Turborepo's `dist/**` is taken for the folder. */
function outputPath({ directory }: LocalPackage, given: string): string {
  const path = given.replace(/\/\*\*(\/\*)?$/, '');
  if (/^!|[*?]/.test(path) || isWithin(resolve(directory, path), directory)) {
    throw badOptions(
      `'${given}' cannot be the output of a script.`,
      given.startsWith('!')
        ? 'An output folder is cached whole. Leave this out, or name the folders beside it that you want.'
        : "Name a folder of its own under 'outputs', or files under 'outputFiles'.",
    );
  }
  return resolve(directory, path);
}

/** One tree for each glob, from the folder at which it starts, which may be outside the package. */
function matchingFiles(owner: LocalPackage, globs: readonly string[], outputs: readonly string[]): FileSource {
  const { project, directory } = owner;
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => splitGlob(owner, glob.slice(1)));
  const excludedBelow = (root: string): string[] =>
    excluded.flatMap((other) => {
      if (isWithin(other.root, root) && (other.root === root || other.rest.startsWith('**'))) return other.rest;
      const paths = patternsBelow(root, [other.root]);
      // Without a pattern it may name a file.
      return other.rest === '**' ? paths : paths.map((folder) => `${folder}/${other.rest}`);
    });
  const included = globs.filter((glob) => !glob.startsWith('!'));
  const unread = [...outputs, project.layout.buildDirectory.get().path];
  return (included.length > 0 || globs.length === 0 ? included : ['**']).map((glob) => {
    if (glob === DEFAULT_INPUTS) {
      const own =
        excluded.length > 0 ? owner.sources().matching({ exclude: excludedBelow(directory) }) : owner.sources();
      return [own, () => settingsAbove(owner)];
    }
    const { root, rest } = splitGlob(owner, glob);
    return project.fileTree(root, {
      include: rest,
      exclude: ['**/node_modules', ...patternsBelow(root, unread), ...excludedBelow(root)],
    });
  });
}

function splitGlob({ directory, workspace }: LocalPackage, given: string): { root: string; rest: string } {
  const [base, glob] = given.startsWith(FROM_ROOT)
    ? [workspace.root, given.slice(FROM_ROOT.length)]
    : [directory, given];
  const steps = glob.split('/');
  const first = steps.findIndex((step) => GLOB.test(step));
  if (first < 0) return { root: resolve(base, glob), rest: '**' };
  return { root: resolve(base, steps.slice(0, first).join('/')), rest: steps.slice(first).join('/') };
}

function checkOptions(script: unknown, options: ScriptOptions): void {
  const form = "Write script('lint', { inputs: ['src/**'], outputs: [] }).";
  if (typeof script !== 'string') throw badOptions("'script' needs the name of a script first.", form);
  for (const [key, value] of Object.entries(options)) {
    if (key === 'taskName' || value === undefined) continue;
    if (!LISTS.includes(key))
      throw badOptions(`A script has no option '${key}'.`, didYouMean(key, [...LISTS, 'taskName']) ?? form);
    if (!isTextList(value)) throw badOptions(`The option '${key}' of a script must be a list of text.`, form);
  }
}

function badOptions(message: string, hint: string): BuildError {
  return new BuildError({ code: 'bad-script-options', message, hint });
}
