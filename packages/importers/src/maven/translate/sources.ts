import { quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';
import { settingsOfDefault, settingsOfGoal } from '../model/plugin-settings.ts';
import { globOf } from './patterns.ts';
import { translateTemplates } from './templates.ts';

const SETS = {
  main: {
    folder: 'sourceDirectory',
    helper: 'add-source',
    goal: 'compile',
    includes: 'includes',
    excludes: 'excludes',
  },
  test: {
    folder: 'testSourceDirectory',
    helper: 'add-test-source',
    goal: 'testCompile',
    includes: 'testIncludes',
    excludes: 'testExcludes',
  },
} as const;

/** The folders of Java sources, with those that the Build Helper and Templating plugins add. */
export async function translateSources(module: Module): Promise<void> {
  const add = module.script.in('sources');
  for (const name of ['main', 'test'] as const) {
    const { folder, helper, goal, includes, excludes } = SETS[name];
    const folders = [module.value(`project.build.${folder}`) ?? ''];
    for (const settings of settingsOfGoal(module, 'build-helper-maven-plugin', helper)) {
      folders.push(...settings.list('sources'));
      settings.leaveOutRest();
    }
    for (const path of folders) {
      if (module.isGenerated(path)) module.leaveOut(`The sources in ${module.relative(path)}, which a plugin writes.`);
      else module.sources[name].push(module.absolute(path));
    }
    const set = `java.sourceSets.${name}.java`;
    const own = new Set(module.sources[name].map((one) => quoted(module.relative(one))));
    const all = [...own, ...(await translateTemplates(module, name))];
    if (all[0] === quoted(`src/${name}/java`)) for (const source of all.slice(1)) add(`${set}.srcDir`, [source]);
    else add(`${set}.srcDirs.setFrom`, all);

    const compiler = settingsOfDefault(module, 'maven-compiler-plugin', goal);
    for (const pattern of compiler.list(excludes)) add(`${set}.exclude`, [quoted(globOf(pattern))], { kind: 'item' });
    if (compiler.list(includes).some((one) => !/^\*\*(\/\*(\.java)?)?$/.test(one))) compiler.leaveOut(includes);
  }
}
