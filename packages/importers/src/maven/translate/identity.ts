import { posix } from 'node:path';
import { quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';

/** The coordinates, and a place for outputs that holds nothing of the user's. */
export async function translateIdentity(module: Module, rootName: string): Promise<void> {
  const { pom, script, folder } = module;
  const add = script.in('project');
  add('project.group.set', [quoted(pom.group)]);
  add('project.version.set', [quoted(pom.version)]);
  if (await module.exists('build')) {
    module.buildFolder = 'target/treadle';
    const comment = "The folder 'build' is taken, and 'clean' would delete it.";
    add('project.layout.buildDirectory.set', [quoted(module.buildFolder)], { comment });
  }
  const projectName = folder ? posix.basename(folder) : rootName;
  if (projectName !== pom.name) script.onEvery('Jar')('task.archiveBaseName.set', [quoted(pom.name)]);
  if (!['jar', 'bundle'].includes(pom.packaging))
    module.leaveOut(`The packaging '${pom.packaging}'. The classes are packed into a plain jar.`);
}
