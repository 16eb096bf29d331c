import { join } from 'node:path';
import { definePlugin, isWithin, type Plugin, type Task, type TaskProvider, type TaskType } from '@treadle/core';
import { base } from '@treadle/plugin-base';
import { Bundle } from './bundle/bundle.ts';
import { TypeScriptCompile } from './compile/typescript-compile.ts';
import type { TypeScriptHandles } from './handles.ts';
import { registerInstall } from './install/install-packages.ts';
import { addPackageToInventory } from './inventory/entries.ts';
import { Pack } from './pack/pack.ts';
import { obstacleToPacking } from './pack/published-manifest.ts';
import { LocalPackage } from './packages/local-package.ts';
import { summarizeTsConfigs, type TsConfigSummary } from './packages/tsconfig-summary.ts';
import { registerBuildScriptCheck } from './scripts/check-build-script.ts';
import { registerScript } from './scripts/register-script.ts';
import { once } from './support/once.ts';
import { TypeScriptTest } from './testing/typescript-test.ts';
import { outputsBesideSources } from './tsconfig/beside-sources.ts';

/** Treadle's build folder in a package that has another use for `build`. */
export const OTHER_BUILD_FOLDER = '.build';

/** Compiles, bundles, tests and packs the npm package in the project's folder. */
export const typescript: Plugin<TypeScriptHandles> = definePlugin('typescript', (project) => {
  const lifecycle = project.apply(base).tasks;
  const owner = new LocalPackage(project);
  const { manifest, artifacts, compiled } = owner;
  const { providers } = project;
  if (manifest.version) project.version.convention(manifest.version);
  project.layout.buildDirectory.convention(providers.of(once(() => buildFolderOf(owner))));

  const register = <T extends Task>(
    name: string,
    type: TaskType<T>,
    group: string,
    description: string,
  ): TaskProvider<T> => project.tasks.register(name, type, (task) => Object.assign(task, { group, description }));
  const installPackages = registerInstall(project, owner.workspace);
  const compileTypeScript = register(
    'compileTypeScript',
    TypeScriptCompile,
    'build',
    'Compiles the TypeScript sources.',
  );
  const bundle = register('bundle', Bundle, 'build', 'Bundles the entry points with esbuild.');
  const test = register('test', TypeScriptTest, 'verification', 'Runs the tests.');
  const pack = register('pack', Pack, 'build', 'Makes the tarball for a registry.');

  compiled
    .from(
      once(() => compileTypeScript.get().destinationDirectories.get()),
      once(() => filesBesideSources(owner, owner.tsconfigs())),
    )
    .builtBy(compileTypeScript);
  project.share('bundle', bundle);
  addPackageToInventory(owner);
  const isPublished = !manifest.private && !obstacleToPacking(manifest);
  const scriptCheck = registerBuildScriptCheck(owner);
  lifecycle.assemble.configure((task) => task.dependsOn(artifacts, bundle, isPublished ? pack : [], scriptCheck));
  lifecycle.check.configure((task) => task.dependsOn(compileTypeScript, test));
  lifecycle.clean.configure((task) =>
    task.delete(async () => {
      const found = summarizeTsConfigs(owner);
      return [found.outputs, owner.scriptOutputs, await filesBesideSources(owner, found)];
    }),
  );

  return {
    tasks: { ...lifecycle, installPackages, compileTypeScript, bundle, test, pack },
    manifest,
    tsconfig: owner.tsconfig,
    artifacts,
    generatedSources: {
      from(...sources) {
        for (const source of sources.flat()) owner.generators.add(source);
        owner.generatedSources.from(sources);
      },
    },
    script: (name, options) => registerScript(owner, name, options),
    buildWith(builder) {
      owner.builder = builder;
      artifacts.setFrom(builder);
      compileTypeScript.configure((task) => task.dependsOn(builder).noEmit.convention(true));
    },
  };
});

/** If tsc or a script writes `build`, Treadle's own outputs would be taken for theirs, and be published. */
function buildFolderOf(owner: LocalPackage): string {
  const outputs = [...summarizeTsConfigs(owner).outputs, ...owner.scriptOutputs];
  return outputs.some((output) => isWithin(output, join(owner.directory, 'build'))) ? OTHER_BUILD_FOLDER : 'build';
}

function filesBesideSources(
  { project, scriptOutputs }: LocalPackage,
  { inPlace, outputs }: TsConfigSummary,
): Promise<string[]> {
  return outputsBesideSources(project, inPlace, [
    project.layout.buildDirectory.get().path,
    ...outputs,
    ...scriptOutputs,
  ]);
}
