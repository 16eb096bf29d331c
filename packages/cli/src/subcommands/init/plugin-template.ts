import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '@treadle/engine';
import { BUILD_FILE, SETTINGS_FILE } from '@treadle/script-loader';
import { type Files, toJson } from '../../files.ts';
import { cliManifest } from '../../installation/cli-package.ts';
import { COMPILER_OPTIONS, DEV_TOOLS, npmPackage, slugOf } from './npm-package.ts';
import { type NewProject, quoted, settingsScript, type Template } from './template.ts';

/** The Treadle packages that the project is compiled and tested with, and their folders in a checkout. */
const TREADLE_PACKAGES = { core: 'packages/core', 'plugin-base': 'plugins/base', testkit: 'packages/testkit' };

export const plugin: Template = {
  ...npmPackage('treadle-plugin'),
  description: 'A Treadle plugin, with tests, to publish on npm',
  firstTasks: ['build'],
  files: (project) => ({
    [SETTINGS_FILE]: settingsScript(project.name),
    [BUILD_FILE]: BUILD_SCRIPT,
    'package.json': toJson(manifestOf(project)),
    'tsconfig.json': toJson({
      compilerOptions: { ...COMPILER_OPTIONS, noEmit: true },
      include: ['src', 'test', '*.treadle.ts'],
    }),
    'tsconfig.build.json': toJson({
      extends: './tsconfig.json',
      compilerOptions: { noEmit: false, declaration: true, rootDir: 'src', outDir: 'dist' },
      include: ['src'],
    }),
    'vitest.config.ts': VITEST_CONFIG,
    ...sourcesOf(project),
  }),
};

function manifestOf(project: NewProject): object {
  const range = `^${project.pin.version ?? cliManifest().version}`;
  return {
    name: project.packageName,
    version: '0.1.0',
    description: 'A Treadle plugin',
    keywords: ['treadle-plugin'],
    type: 'module',
    engines: { node: '>=20.19' },
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' }, './package.json': './package.json' },
    files: ['dist'],
    scripts: { build: 'tsc -p tsconfig.build.json', test: 'tsc && vitest run', prepack: 'npm run build' },
    peerDependencies: { '@treadle/core': range },
    // Treadle hands a plugin its own core, so the package manager need not install a second.
    peerDependenciesMeta: { '@treadle/core': { optional: true } },
    devDependencies: { ...treadlePackagesOf(project), ...DEV_TOOLS },
  };
}

/** They are those of the wrapper's Treadle, and come from where it does. */
function treadlePackagesOf({ root, pin: { version, tarball, checkout } }: NewProject): Record<string, string> {
  const specOf = (name: string, folder: string): string =>
    tarball ? siblingOf(tarball, name, root) : checkout ? `file:${checkout}/${folder}` : (version as string);
  const packages = Object.entries(TREADLE_PACKAGES);
  return Object.fromEntries(packages.map(([name, folder]) => [`@treadle/${name}`, specOf(name, folder)]));
}

/** `npm run pack` puts all tarballs side by side. */
function siblingOf(tarball: string, name: string, root: string): string {
  const sibling = tarball.replace(/treadle-cli-(?=[^/]*$)/, `treadle-${name}-`);
  if (sibling.includes(`treadle-${name}-`)) {
    if (/^https?:/i.test(sibling)) return sibling;
    if (existsSync(resolve(root, sibling))) return `file:${sibling}`;
  }
  throw new UsageError({
    code: 'no-packages',
    message:
      "A plugin is built with Treadle's other packages, and their tarballs cannot be found. Nothing was written.",
    hint: "Add --tarball DIR/treadle-cli-<version>.tgz, where DIR has all that 'npm run pack -- DIR' wrote.",
  });
}

const BUILD_SCRIPT = `import { existsSync } from 'node:fs';
import { defineBuild } from '@treadle/core';
import { base, Exec } from '@treadle/plugin-base';

export default defineBuild((project) => {
  const lifecycle = project.apply(base);

  const install = project.tasks.register('install', Exec, (task) => {
    task.description = 'Installs the packages, if that has not been done yet.';
    task.onlyIf(() => !existsSync(project.file('node_modules/typescript').path));
    task.commandLine('npm', 'install', '--no-audit', '--no-fund');
  });

  const compile = project.tasks.register('compile', Exec, (task) => {
    task.description = 'Compiles the plugin into dist.';
    task.dependsOn(install);
    task.inputs.files('src', 'package.json', 'tsconfig.json', 'tsconfig.build.json');
    task.outputs.dir('dist');
    task.commandLine('npm', 'run', 'build');
  });

  const test = project.tasks.register('test', Exec, (task) => {
    task.description = 'Checks the types and runs the tests.';
    task.dependsOn(install);
    task.commandLine('npm', 'test');
  });

  lifecycle.tasks.clean.configure((task) => task.delete('dist'));
  lifecycle.tasks.assemble.configure((task) => task.dependsOn(compile));
  lifecycle.tasks.check.configure((task) => task.dependsOn(test));
});
`;

const VITEST_CONFIG = `import { treadle } from '@treadle/testkit/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [treadle()],
});
`;

function sourcesOf({ packageName }: NewProject): Files {
  const id = slugOf(packageName.replace(/^@.*\//, '')).replace(/^treadle-plugin-|-treadle-plugin$|-plugin$/, '');
  // The suffix keeps the name clear of reserved words, and of the other names in these files.
  const variable = `${id.replace(/-(.)/g, (_, letter) => letter.toUpperCase()).replace(/^\d/, '_$&')}Plugin`.replace(
    /^definePlugin$/,
    'plugin',
  );
  return {
    'src/index.ts': `import {
  CacheableTask,
  DefaultTask,
  definePlugin,
  Input,
  OutputFile,
  type Property,
  type RegularFileProperty,
  TaskAction,
} from '@treadle/core';

/** Writes a greeting into a file. */
@CacheableTask
export class Greet extends DefaultTask {
  @Input readonly who!: Property<string>;
  @OutputFile readonly outputFile!: RegularFileProperty;

  @TaskAction
  async greet(): Promise<void> {
    const greeting = \`Hello, \${this.who.get()}!\`;
    await this.outputFile.get().writeText(\`\${greeting}\\n\`);
    this.logger.lifecycle(greeting);
  }
}

/** Adds the task \`greet\`. */
export const ${variable} = definePlugin(${quoted(id)}, (project) => {
  const who = project.objects.property<string>().convention('World');
  const greet = project.tasks.register('greet', Greet, (task) => {
    task.group = 'greeting';
    task.description = 'Writes a greeting.';
    task.who.convention(who);
    task.outputFile.convention(project.layout.buildDirectory.file('greeting.txt'));
  });
  return { who, tasks: { greet } };
});
`,
    'test/plugin.test.ts': `import { checkTask, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { ${variable} } from '../src/index.ts';

test('greet writes the greeting', async () => {
  const build = memoryBuild((project) => project.apply(${variable}).who.set('Ada'));
  expect((await build.run('greet')).task('greet').output).toContain('Hello, Ada!');
  expect(build.read('build/greeting.txt')).toContain('Hello, Ada!');
});

test('greet is up to date, cached and run again when it should be', async () => {
  const build = memoryBuild((project) => project.apply(${variable}).who.set(project.providers.property('who')));
  await checkTask(build, 'greet -Pwho=Ada', { changes: { who: '-Pwho=Grace' } });
});
`,
  };
}
