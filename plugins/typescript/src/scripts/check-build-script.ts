import { posix } from 'node:path';
import type { Provider, TaskProvider } from '@treadle/core';
import type { PackageManifest } from '../npm/manifest.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { pathFrom } from '../support/paths.ts';
import { declareScratch } from '../tools/scratch.ts';
import { defaultTsConfig } from '../tsconfig/default-tsconfig.ts';

const OTHER_SCRIPT = /^(?:npm run|(?:pnpm|yarn)(?: run)?) (\S+)$/;
/** What makes no file that Treadle would not. */
const NO_LOSS = /^(?:(?:rm|rimraf|treadle|\S*treadlew|echo)(?: [^;&|>`]*)?|tsc (?:-b|--build) --clean|true|)$/;
const TSC = /^tsc(?: (?:-p|--project|-b|--build)(?: ([\w./][\w./-]*))?)?$/;
const IDLE_FLAGS = / --(?:verbose|force|pretty|incremental|noEmit)\b(?: true| false)?/g;

/**
 * Registers a task that warns of a `build` script which does more than `compileTypeScript`, unless the build takes care
 * of it. As a task with an output it speaks once, also for a package that has nothing to compile.
 */
export function registerBuildScriptCheck(owner: LocalPackage): Provider<TaskProvider[]> | [] {
  const { project, manifest } = owner;
  const command = manifest.scripts?.build === undefined ? undefined : firstMissedCommand(manifest, 'build', []);
  if (command === undefined) return [];

  const check = project.tasks.register('checkBuildScript', (task) => {
    task.description = "Warns that the package's 'build' script is not run.";
    task.inputs.property('command', command);
    declareScratch(task);
    task.doLast(() => {
      const file = pathFrom(project.context.rootDirectory, owner.manifestFile);
      task.logger.warn(
        `The 'build' script of '${file}' is not run, and does more than compileTypeScript: ${command}\n` +
          "To build with it, write ts.buildWith(ts.script('build', { outputs: ['dist'] })) in typescriptWorkspace's 'each' or in build.treadle.ts.\n" +
          "To keep it as a separate task, write only ts.script('build').",
      );
    });
  });
  return project.providers.of(() => (owner.builder || owner.scripts.has('build') ? [] : [check]));
}

/** Of the script, its `pre` and `post` scripts, and the scripts that these run. */
function firstMissedCommand(manifest: PackageManifest, script: string, trail: readonly string[]): string | undefined {
  const { scripts = {} } = manifest;
  const commands = [`pre${script}`, script, `post${script}`].flatMap((name) => String(scripts[name] ?? '').split('&&'));
  for (const command of commands.map((text) => text.trim().replace(/\s+/g, ' '))) {
    const other = OTHER_SCRIPT.exec(command)?.[1];
    if (other && scripts[other] && !trail.includes(other)) {
      const missed = firstMissedCommand(manifest, other, [...trail, other]);
      if (missed) return missed;
    } else if (!NO_LOSS.test(command) && !isUsualCompilation(manifest, command)) return command;
  }
  return undefined;
}

function isUsualCompilation(manifest: PackageManifest, command: string): boolean {
  const [isTsc, path = '.'] = TSC.exec(command.replace(IDLE_FLAGS, '')) ?? [];
  const file = posix.join(path, path.endsWith('.json') ? '' : 'tsconfig.json');
  return isTsc !== undefined && file === posix.normalize(defaultTsConfig(manifest));
}
