import { isAbsolute, join } from 'node:path';
import { BuildError, type Download, type Project } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { askWorker, settingsFile, tellOfDownload } from '@treadle/maven/host';
import { type LeftOut, printable } from '../model/left-out.ts';
import { Module } from '../model/module.ts';
import type { MavenBuild, MavenBuildQuestion } from '../model/poms.ts';
import { readMavenConfig } from './maven-config.ts';

const HINTS: readonly [cause: RegExp, hint: string][] = [
  [/\$\{/, 'The environment and settings.xml give no values here. Add -Dname=value to .mvn/maven.config.'],
  [/not downloaded yet/, 'Run it once without --offline.'],
  [/Could not get /, 'Check the coordinates, <relativePath> and the repositories. ~/.m2/repository is not asked.'],
  [
    /could not resolve entity/,
    "Entities of a DTD are never read. Write the text itself, and '&amp;' for an ampersand.",
  ],
];

/** The modules of the Maven build in the project's folder, the root first. */
export async function readBuild(project: Project, leftOut: LeftOut): Promise<Module[]> {
  const { rootDirectory, homeDirectory, offline } = project.context;
  const pom = project.file('pom.xml');
  if (!(await pom.exists())) {
    throw new BuildError({
      code: 'no-pom',
      message: `There is no pom.xml in '${rootDirectory}'.`,
      hint: 'Run it in the root folder of the Maven build, or name that with -p <folder>.',
    });
  }
  const question: MavenBuildQuestion = {
    ...(await readMavenConfig(project, leftOut)),
    pomFile: pom.path,
    downloads: join(homeDirectory, 'maven', 'downloads'),
    settingsFile: settingsFile(),
    offline,
  };
  // The import has no live console.
  const showProgress = (download: Download): void =>
    tellOfDownload(project, download, process.stdout.isTTY ? 'lifecycle' : 'info');
  const build = (await askWorker(
    project,
    await jdkOf(project),
    'readMavenBuild',
    question,
    showProgress,
  )) as MavenBuild;
  if (build.problem) throw brokenPom(build.problem);
  for (const file of build.guessedEncodings)
    leftOut.add({ file }, 'Its bytes do not fit its encoding, so it was read as Windows-1252.');

  const modules = build.modules.map((one) => new Module(one, project, leftOut));
  for (const module of modules) checkModule(module, modules);
  return modules;
}

function brokenPom({ message, place: { file, line, published } }: NonNullable<MavenBuild['problem']>): BuildError {
  const hint = HINTS.find(([cause]) => cause.test(message))?.[1] ?? "Mend it, so that 'mvn validate' passes.";
  return new BuildError({
    code: 'bad-pom',
    message: `${published ? `The POM of ${printable(published)}` : 'A POM'} cannot be read. Nothing was written.`,
    detail: printable(message),
    location: file ? { file, line } : undefined,
    hint,
  });
}

function checkModule(module: Module, all: readonly Module[]): void {
  const { pom, folder } = module;
  const refuse = (reason: string, hint: string): BuildError =>
    new BuildError({
      code: 'bad-module',
      message: `The module '${pom.name}' ${printable(reason)}. Nothing was written.`,
      location: { file: pom.file },
      hint,
    });
  if (pom.version.includes('${'))
    throw refuse(`has the version '${pom.version}'`, 'Give the property a value, in the POM or in .mvn/maven.config.');
  if (pom.packaging === 'pom') return;
  if (folder.split('/')[0] === '..' || isAbsolute(folder))
    throw refuse(
      "is outside the build's folder",
      'Move the POM that lists the modules to a folder that holds them all.',
    );
  if (/[:\\]/.test(folder)) throw refuse(`is in '${folder}', which cannot be a project's path`, 'Rename the folder.');
  const other = all.find((one) => one !== module && one.folder === folder && one.pom.packaging !== 'pom');
  if (other) throw refuse(`shares its folder with '${other.pom.name}'`, 'Give each module a folder of its own.');
}
