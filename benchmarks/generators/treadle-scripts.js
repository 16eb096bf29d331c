import { BUNDLE } from './npm-build.js';

const quoted = (texts) => texts.map((text) => `'${text}'`).join(', ');

const compileFor = (version) =>
  `  java.tasks.compileJava.configure((task) => task.compilerArgs.add('-source', '${version}', '-target', '${version}'));\n`;

// Treadle gives javac -g and UTF-8 by itself.
const javaConventions = (javaVersion) => `import { definePlugin } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';

export const conventions = definePlugin('conventions', (project) => {
  project.version.set('1.0');
  const java = project.apply(javaLibrary);
${javaVersion ? compileFor(javaVersion) : ''}  return java;
});
`;

const NPM_CONVENTIONS = `import { definePlugin } from '@treadle/core';
import { Exec } from '@treadle/plugin-base';

export const conventions = definePlugin('conventions', (project) => {
  const bundle = project.tasks.register('bundle', Exec, (task) => {
    task.commandLine(${quoted(BUNDLE.command)});
    task.inputs.dir('src');
    task.inputs.files('bundle.js', 'package.json');
    task.outputs.file('${BUNDLE.output}');
  });
  return { bundle };
});
`;

const TYPESCRIPT_SETTINGS = `import { defineSettings } from '@treadle/core';
import { typescriptWorkspace } from '@treadle/plugin-typescript';

export default defineSettings({ plugins: [typescriptWorkspace()] });
`;

/**
 * @param {import('../builds.js').Build} build
 * @returns {import('../system/files.js').Files}
 */
export function* treadleScripts({ name, kind, projects, javaVersion }) {
  if (kind === 'typescript') return yield ['settings.treadle.ts', TYPESCRIPT_SETTINGS];
  const include = projects.length === 1 ? '' : `  include: ['${kind === 'java' ? 'libs' : 'packages'}/*'],\n`;
  yield [
    'settings.treadle.ts',
    `import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: '${name}',
${include}});
`,
  ];
  yield ['buildSrc/src/conventions.ts', kind === 'java' ? javaConventions(javaVersion) : NPM_CONVENTIONS];
  for (const { folder, parent } of projects) {
    yield [
      `${folder}/build.treadle.ts`,
      `import { defineBuild } from '@treadle/core';
import { conventions } from '#buildSrc/conventions';

export default defineBuild((project) => {
  project.apply(conventions)${parent ? dependency(kind, parent) : ''};
});
`,
    ];
  }
}

function dependency(kind, parent) {
  return kind === 'java'
    ? `.dependencies.implementation(':libs:${parent}')`
    : `.bundle.configure((task) => task.dependsOn(':packages:${parent}:bundle'))`;
}
