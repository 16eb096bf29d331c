import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../system/commands.js';
import { json, writeFiles } from '../system/files.js';

/**
 * Installs a package whose command has the package's name, unless an earlier run did.
 *
 * @param {string} installs
 * @param {string} name
 * @param {string} range
 * @returns {Promise<{ version: string, bin: string }>}
 */
export async function installFromNpm(installs, name, range) {
  const folder = join(installs, name);
  const installed = join(folder, 'node_modules', name);
  // npm writes the lock file last, so an interrupted install is repeated.
  if (!existsSync(join(folder, 'package-lock.json'))) {
    writeFiles(folder, [['package.json', json({ private: true, dependencies: { [name]: range } })]]);
    await run(['npm', 'install', '--prefix', folder, '--package-lock', '--no-audit', '--no-fund'], {
      cwd: folder,
      env: process.env,
    });
  }
  const { version, bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  return { version, bin: join(installed, bin[name]) };
}
