import { moduleKey } from '@treadle/maven/host';
import { findModule, type Module } from '../model/module.ts';
import { childOf, type Settings, settingsOfDefault } from '../model/plugin-settings.ts';
import type { PomElement } from '../model/poms.ts';
import type { Entry } from './plan.ts';

const SERVICE_FILE = 'META-INF/services/javax.annotation.processing.Processor';
/** From this version on, javac looks for processors on the class path only if it is told to. */
const FIRST_CAUTIOUS_JDK = 23;

/** The annotation processors that Maven runs: those of `<annotationProcessorPaths>`, or else of the class path. */
export async function processorsOf(
  module: Module,
  declared: readonly Entry[],
  modules: readonly Module[],
  jdk: number,
): Promise<Entry[]> {
  async function find(settings: Settings, scope: Entry['scope'], scopes: readonly string[]): Promise<Entry[]> {
    const paths = settings.element('annotationProcessorPaths')?.children ?? [];
    const proc = settings.text('proc', 'maven.compiler.proc');
    const args = [...settings.list('compilerArgs'), settings.text('compilerArgument') ?? ''].join(' ');
    if (proc === 'none' || args.includes('-proc:none')) return [];
    if (paths.length > 0) return paths.flatMap((path) => entryOfPath(path, scope));
    const isAskedFor = proc || settings.element('annotationProcessors') || args.includes('-proc:');
    if (jdk >= FIRST_CAUTIOUS_JDK && !isAskedFor) return [];

    const entries: Entry[] = [];
    for (const { dependency, hasProcessors } of module.pom.resolved ?? []) {
      const project = findModule(modules, dependency);
      if (scopes.includes(dependency.scope ?? '') && (project ? await offersProcessors(project) : hasProcessors))
        entries.push({ scope, dependency, project, bom: bomOf(dependency) });
    }
    return entries;
  }

  function bomOf(wanted: Entry['dependency']): Entry['bom'] {
    const same = declared.find(({ dependency }) => moduleKey(dependency) === moduleKey(wanted));
    return same?.dependency.version === wanted.version && !wanted.classifier ? same?.bom : undefined;
  }

  function entryOfPath(path: PomElement, scope: Entry['scope']): Entry | [] {
    const part = (name: string, element = path): string | undefined =>
      childOf(element, name)?.value?.trim() || undefined;
    const coordinates = { group: part('groupId') ?? '', name: part('artifactId') ?? '' };
    const version = part('version') ?? module.pom.managedVersions[moduleKey(coordinates)];
    if (!/^[\w.-]+:[\w.-]+$/.test(moduleKey(coordinates)) || !version || version.includes('${')) {
      module.leaveOut(`The annotation processor ${moduleKey(coordinates)}. Its coordinates are not whole.`, path.place);
      return [];
    }
    const exclusions = (childOf(path, 'exclusions')?.children ?? []).map((one) => ({
      group: part('groupId', one),
      name: part('artifactId', one),
    }));
    const dependency = { ...coordinates, version, classifier: part('classifier'), optional: false, exclusions };
    return { scope, dependency, project: findModule(modules, dependency), bom: bomOf(dependency) };
  }

  const settingsOf = (goal: string): Settings => settingsOfDefault(module, 'maven-compiler-plugin', goal);
  return [
    ...(await find(settingsOf('compile'), 'annotationProcessor', ['compile', 'provided'])),
    ...(await find(settingsOf('testCompile'), 'testAnnotationProcessor', ['compile', 'provided', 'test'])),
  ];
}

async function offersProcessors(module: Module): Promise<boolean> {
  for (const { directory } of module.pom.resources)
    if (await module.exists(`${directory}/${SERVICE_FILE}`)) return true;
  for (const { path } of await module.filesIn(module.sources.main, { include: '**/*Processor*.java' }))
    if (/@AutoService\([^)]*\bProcessor\.class/.test(await module.read(path))) return true;
  return false;
}
