import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { publicPackages } from '../../scripts/packaging/workspace.js';
import { script, Workspace } from '../support/workspace.ts';

const CHANGED = ['cli', 'daemon', 'script-loader', 'engine', 'build-report', 'core'];

/** Installs copies of the packages that a build runs, with links to all else that they depend on. */
function copyOfTreadle(modules) {
  for (const { directory, manifest } of publicPackages()) {
    if (!CHANGED.some((name) => manifest.name === `@treadle/${name}`)) continue;
    const target = join(modules, manifest.name);
    for (const name of ['package.json', ...manifest.files]) {
      fs.cpSync(join(directory, name), join(target, name), { recursive: true });
    }
    for (const name of Object.keys(manifest.dependencies ?? {})) {
      if (CHANGED.some((copied) => name === `@treadle/${copied}`)) continue;
      const link = join(target, 'node_modules', name);
      fs.mkdirSync(dirname(link), { recursive: true });
      fs.symlinkSync(fs.realpathSync(join(directory, 'node_modules', name)), link, 'junction');
    }
  }
}

test("a daemon is replaced when any package of Treadle's own changes", async () => {
  const build = new Workspace({
    'build.treadle.ts': script("tasks.register('pid', (task) => task.doLast(() => console.log(process.pid)));"),
  });
  const modules = join(build.base, 'tools', 'node_modules');
  copyOfTreadle(modules);
  const command = [process.execPath, join(modules, '@treadle/cli/bin/treadle.js')];
  const pidOfBuild = async () => (await build.succeed('-q pid', { command })).stdout;

  for (const name of CHANGED) {
    // A daemon stays only if its code is older than itself.
    await expect.poll(async () => new Set([await pidOfBuild(), await pidOfBuild()]).size).toBe(1);
    const pid = await pidOfBuild();
    const folder = join(modules, '@treadle', name);
    const { exports } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
    fs.appendFileSync(join(folder, Object.values(exports)[0].default), '\n');
    expect(await pidOfBuild(), name).not.toBe(pid);
  }
});
