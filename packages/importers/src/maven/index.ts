import type { Project } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { scriptsOf } from '../scripts/files.ts';
import { alignWithMaven } from './dependencies/align.ts';
import { CatalogWriter } from './dependencies/catalog.ts';
import { declareDependencies } from './dependencies/declare.ts';
import { planDependencies } from './dependencies/plan.ts';
import { LeftOut } from './model/left-out.ts';
import { readBuild } from './read/read-build.ts';
import { translateArchives } from './translate/archives.ts';
import { translateCompiler } from './translate/compiler.ts';
import { translateIdentity } from './translate/identity.ts';
import { listLeftovers } from './translate/leftovers.ts';
import { translateRepositories } from './translate/repositories.ts';
import { translateResources } from './translate/resources.ts';
import { translateSources } from './translate/sources.ts';
import { translateSurefire } from './translate/surefire.ts';

/** A Maven build, as Treadle's files. */
export interface ImportedBuild {
  readonly name: string;
  /** The text of each file, by its path from the root. */
  readonly files: Readonly<Record<string, string>>;
  /** Where the projects' outputs go, from the root. */
  readonly buildFolders: readonly string[];
  /** One line for each plugin or setting that was not carried over. */
  readonly leftOut: readonly string[];
}

/** Translates the Maven build in the project's folder. It writes nothing there. */
export async function importMavenBuild(project: Project, name?: string): Promise<ImportedBuild> {
  const leftOut = new LeftOut(project.context.rootDirectory);
  const { majorVersion } = await jdkOf(project);
  const all = await readBuild(project, leftOut);
  const modules = all.filter(({ pom }) => pom.packaging !== 'pom');
  const rootName = name ?? all[0]?.pom.name ?? project.name;

  for (const module of modules) {
    await translateIdentity(module, rootName);
    translateRepositories(module, all);
    await translateSources(module);
  }
  const plans = await planDependencies(modules, all, majorVersion);
  await alignWithMaven(project, plans, majorVersion);
  const catalog = new CatalogWriter([...plans.values()]);
  for (const plan of plans.values()) {
    const { module } = plan;
    declareDependencies(plan, catalog);
    translateCompiler(module, majorVersion);
    await translateResources(module);
    await translateSurefire(module);
    await translateArchives(module);
  }
  for (const module of all) listLeftovers(module);

  return {
    name: rootName,
    files: { ...scriptsOf(rootName, modules), ...catalog.files() },
    buildFolders: modules.map(({ folder, buildFolder }) => [folder, buildFolder].filter(Boolean).join('/')),
    leftOut: leftOut.lines(),
  };
}
