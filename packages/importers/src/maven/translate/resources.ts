import { posix } from 'node:path';
import type { FileEntry } from '@treadle/core';
import { type Code, object, oneOrMore, quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';
import { childOf, listOf, type Settings, settingsOfDefault, settingsOfGoal } from '../model/plugin-settings.ts';
import type { MavenResource, PomElement } from '../model/poms.ts';
import { globOf, literalGlob } from './patterns.ts';
import { replacementsIn } from './placeholders.ts';

/** The files that one `<resource>` copies. */
interface Source {
  readonly folder: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly into: string;
  readonly files: readonly FileEntry[];
  readonly replace: ReadonlyMap<string, Code>;
}

const SETS = {
  main: { goal: 'resources', helper: 'add-resource', task: 'processResources' },
  test: { goal: 'testResources', helper: 'add-test-resource', task: 'processTestResources' },
} as const;
const NEVER_FILTERED = ['jpg', 'jpeg', 'gif', 'bmp', 'png'];
/** Of Maven's default excludes, those that Treadle would copy. */
const LITTER = /^(\.(gitignore|gitattributes|cvsignore)|\.[#_].*|.*~|#.*#|%.*%)$/;

export async function translateResources(module: Module): Promise<void> {
  for (const name of ['main', 'test'] as const) {
    const { goal, helper } = SETS[name];
    const settings = settingsOfDefault(module, 'maven-resources-plugin', goal);
    const resources = [...module.pom[goal]];
    for (const added of settingsOfGoal(module, 'build-helper-maven-plugin', helper))
      resources.push(...(added.element('resources')?.children ?? []).map(resourceOf));
    const sources: Source[] = [];
    for (const resource of resources) sources.push(...(await sourcesOf(module, resource, settings, name)));
    declare(module, name, joinHalves(sources));
    settings.ignore('delimiters useDefaultDelimiters escapeString nonFilteredFileExtensions addDefaultExcludes');
    settings.ignore('encoding propertiesEncoding overwrite');
    settings.leaveOutRest();
  }
  for (const { file, values } of module.pom.filters) {
    const what = values ? 'The values that resources use are copied into the script.' : 'It cannot be read.';
    module.leaveOut(`The filter file ${module.relative(file)}. ${what}`);
  }
}

function resourceOf(element: PomElement): MavenResource {
  return {
    directory: childOf(element, 'directory')?.value ?? '',
    targetPath: childOf(element, 'targetPath')?.value,
    filtering: childOf(element, 'filtering')?.value === 'true',
    includes: listOf(childOf(element, 'includes')),
    excludes: listOf(childOf(element, 'excludes')),
  };
}

async function sourcesOf(module: Module, resource: MavenResource, settings: Settings, set: string): Promise<Source[]> {
  const folder = module.relative(resource.directory);
  const output = module.value(`project.build.${set === 'main' ? 'outputDirectory' : 'testOutputDirectory'}`) ?? '';
  const target = (resource.targetPath ?? '').replace(output, '.').replaceAll('\\', '/');
  const into = posix.normalize(target || '.').replace(/^\.?\/*$|\/$/, '');
  if (module.isGenerated(folder) || /^(\.\.|\/|\w:)/.test(into)) {
    const why = module.isGenerated(folder) ? 'which a plugin writes' : 'whose <targetPath> is outside the classes';
    module.leaveOut(`The resources in ${folder}, ${why}.`);
    return [];
  }
  const include = resource.includes.map(globOf).filter((_, __, all) => !all.some((one) => /^\*\*(\/\*)?$/.test(one)));
  const exclude = resource.excludes.map(globOf);
  const found = await module.filesIn([folder], { include, exclude });
  const isLitter = ({ relativePath }: FileEntry): boolean =>
    LITTER.test(posix.basename(relativePath)) && settings.flag('addDefaultExcludes') !== false;
  const files = found.filter((file) => !isLitter(file));
  if (files.length === 0 && folder !== `src/${set}/resources`) return [];
  exclude.push(
    ...new Set(found.filter(isLitter).map((file) => `**/${literalGlob(posix.basename(file.relativePath))}`)),
  );

  const plain: Source = { folder, include, exclude, into, files, replace: new Map() };
  if (!resource.filtering) return [plain];
  const extensions = [...NEVER_FILTERED, ...settings.list('nonFilteredFileExtensions')];
  const isSpared = ({ path }: FileEntry): boolean => extensions.some((one) => path.toLowerCase().endsWith(`.${one}`));
  const replace = await replacementsIn(
    module,
    settings,
    files.filter((file) => !isSpared(file)),
  );
  const atRisk: FileEntry[] = [];
  for (const file of files.filter(isSpared)) {
    const text = await module.read(file.path);
    if ([...replace.keys()].some((token) => text.includes(token))) atRisk.push(file);
  }
  if (atRisk.length === 0) return [{ ...plain, replace }];
  const names = atRisk.map(({ relativePath }) => literalGlob(relativePath));
  return [
    { ...plain, exclude: [...exclude, ...names], files: files.filter((file) => !atRisk.includes(file)), replace },
    { ...plain, include: names, files: atRisk },
  ];
}

/** POMs split a folder in two to filter some of its files. If those have nothing to replace, it is one again. */
function joinHalves(sources: readonly Source[]): Source[] {
  const isHalf = (some: Source, rest: Source): boolean =>
    some.folder === rest.folder &&
    some.into === rest.into &&
    some.replace.size + rest.replace.size + some.exclude.length + rest.include.length === 0 &&
    some.include.length > 0 &&
    some.include.every((pattern) => rest.exclude.includes(pattern));
  return sources
    .filter((source) => !sources.some((rest) => isHalf(source, rest)))
    .map((rest) => {
      const rejoined = sources.filter((some) => isHalf(some, rest)).flatMap(({ include }) => include);
      return { ...rest, exclude: rest.exclude.filter((pattern) => !rejoined.includes(pattern)) };
    });
}

function declare(module: Module, name: keyof typeof SETS, sources: readonly Source[]): void {
  const [add, onTask] = [module.script.in('sources'), module.script.onTask(SETS[name].task)];
  const set = `java.sourceSets.${name}.resources`;
  const paths = sources.flatMap(({ files, into }) => files.map(({ relativePath }) => posix.join(into, relativePath)));
  const overlaps = new Set(paths).size < paths.length;

  // The source set's folders share their excludes, and are copied first.
  const isWhole = ({ include, into, replace }: Source): boolean =>
    include.length === 0 && !into && (replace.size === 0 || sources.length === 1);
  const first = sources.find((source, index) => isWhole(source) && (index === 0 || !overlaps));
  const inSet = sources.filter(
    (one) => first && (one === first || (!overlaps && isWhole(one) && `${one.exclude}` === `${first.exclude}`)),
  );
  const folders = inSet.map(({ folder }) => folder);
  if (folders[0] === `src/${name}/resources`)
    for (const folder of folders.slice(1)) add(`${set}.srcDir`, [quoted(folder)]);
  else add(`${set}.srcDirs.setFrom`, folders.map(quoted));
  for (const pattern of first?.exclude ?? []) add(`${set}.exclude`, [quoted(pattern)], { kind: 'item' });
  if (first?.replace.size) onTask('task.replace', [object([...first.replace])], { kind: 'ordered' });

  for (const source of sources)
    if (!inSet.includes(source)) onTask('task.from', argumentsOf(source), { kind: 'ordered' });
  if (overlaps) onTask('task.duplicatesStrategy.set', ["'keep-last'"]);
}

function argumentsOf({ folder, include, exclude, into, files, replace }: Source): Code[] {
  // A few files beside the POM are named, so that the whole project is no input.
  const isFew = include.length > 0 && include.every((pattern) => !/[*?/\\]/.test(pattern));
  const options: [string, Code][] = [];
  if (!isFew && include.length > 0) options.push(['include', oneOrMore(include)]);
  if (!isFew && exclude.length > 0) options.push(['exclude', oneOrMore(exclude)]);
  if (into) options.push(['into', quoted(into)]);
  if (replace.size > 0) options.push(['replace', object([...replace])]);
  const names = files.length > 0 ? files.map(({ relativePath }) => relativePath) : include;
  const from = isFew ? oneOrMore(names.map((name) => posix.join(folder, name))) : quoted(folder);
  return options.length > 0 ? [from, object(options)] : [from];
}
