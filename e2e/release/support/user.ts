import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, inject } from 'vitest';
import { REPOSITORY } from '../../support/workspace.ts';

const { packageManager } = JSON.parse(fs.readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));

/** The pinned pnpm. */
export const PNPM = ['npm', 'exec', '--yes', '--prefer-offline', `--package=${packageManager}`, '--', 'pnpm'];

/** Undoes what `npm test` adds to the environment, so that no tool of the checkout can stand in for a missing one. */
export function plainEnvironment() {
  const added =
    /^(npm_(package|lifecycle|command|execpath|config_(local_prefix|user_agent))|INIT_CWD|VITEST|NODE_(ENV|PATH)$)/;
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return { ...without(added), PATH: folders.join(delimiter) };
}

/** Overrides that remove the matching variables. */
export function without(pattern) {
  return Object.fromEntries(
    Object.keys(process.env).flatMap((name) => (pattern.test(name) ? [[name, undefined]] : [])),
  );
}

/** The environment of a machine that has every program of this one but Maven. */
export function withoutMaven() {
  const env = plainEnvironment();
  const bin = fs.mkdtempSync(join(inject('scratch'), 'bin-'));
  const seen = new Set();
  for (const folder of env.PATH.split(delimiter).filter((one) => fs.existsSync(one))) {
    for (const name of fs.readdirSync(folder).filter((one) => !one.startsWith('mvn') && !seen.has(one))) {
      seen.add(name);
      fs.symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return { ...env, ...without(/^(M2|MAVEN)_HOME$/), PATH: bin };
}

/** Runs a program in a workspace, and expects it to succeed. */
export function exec(workspace, command, options = {}) {
  return workspace.succeed([], { ...options, command: typeof command === 'string' ? command.split(' ') : command });
}

/** Packages and runs the example `gradle-project` with an installed command. */
export async function expectMainJob(build, command) {
  expect((await build.run([], { command: ['sh', '-c', 'command -v mvn'] })).stdout).toBe('');
  const { stdout, tasks } = await build.succeed('packageApp run test', { command });
  expect(tasks).toMatchObject({ ':app:compileJava': 'executed', ':app:test': 'executed' });
  expect(stdout).toContain('Hello World!');
  expect(build.entries('app/build/dist/myApplication.zip')).toContain('libs/guava-32.1.2-jre.jar');
}
