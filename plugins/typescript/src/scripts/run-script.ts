import { delimiter, dirname, join } from 'node:path';
import { BuildError, didYouMean, type ExecOptions } from '@treadle/core';
import type { LocalPackage } from '../packages/local-package.ts';
import { foldersUp } from '../support/paths.ts';

/** Runs a script with its `pre` and `post` scripts, as npm does, without the time that npm takes to start. */
export async function runScript(
  owner: LocalPackage,
  name: string,
  args: readonly string[],
  options: Pick<ExecOptions, 'environment' | 'onLine'>,
): Promise<void> {
  const { project, directory, manifest } = owner;
  const scripts = manifest.scripts ?? {};
  const location = { file: owner.manifestFile };
  if (typeof scripts[name] !== 'string') {
    const hint =
      didYouMean(name, Object.keys(scripts)) ?? 'Add it, or ask manifest.scripts before making a task of it.';
    throw new BuildError({ code: 'missing-script', message: `The package has no script '${name}'.`, location, hint });
  }
  const inherited = project.context.environment;
  const pathName = process.platform === 'win32' && inherited.Path !== undefined ? 'Path' : 'PATH';
  const folders = [
    ...foldersUp(directory).map((folder) => join(folder, 'node_modules', '.bin')),
    dirname(process.execPath),
  ];

  for (const event of [`pre${name}`, name, `post${name}`].filter((one) => scripts[one])) {
    const line = [scripts[event], ...(event === name ? args.map(quoted) : [])].join(' ');
    const { exitCode } = await project.exec({
      ...(process.platform === 'win32'
        ? { command: process.execPath, args: ['--eval', IN_THE_SHELL, '--', line] }
        : { command: 'sh', args: ['-c', line] }),
      environment: {
        [pathName]: [...folders, inherited[pathName] ?? []].flat().join(delimiter),
        INIT_CWD: directory,
        npm_lifecycle_event: event,
        npm_lifecycle_script: scripts[event] as string,
        npm_package_json: owner.manifestFile,
        npm_package_name: manifest.name ?? '',
        npm_package_version: manifest.version ?? '',
        ...options.environment,
      },
      onLine: options.onLine,
      ignoreExitCode: true,
    });
    if (exitCode === 0) continue;
    const message = `The script '${event}' ended with exit code ${exitCode}.`;
    throw new BuildError({ code: 'script-failed', message, detail: scripts[event], location });
  }
}

/** `exec` would quote the line for cmd.exe, which has to get it as it is. */
const IN_THE_SHELL =
  "process.exitCode = require('child_process').spawnSync(process.argv[1], { shell: true, stdio: 'inherit' }).status ?? 1";

function quoted(argument: string): string {
  if (process.platform !== 'win32') return `'${argument.replaceAll("'", "'\\''")}'`;
  const forProgram = `"${argument.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;
  return forProgram.replace(/[ !%^&()<>|"]/g, '^$&');
}
