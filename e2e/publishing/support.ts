import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

export const PASSWORD = 'open-sesame';
export const PASSPHRASE = 'pass phrase $with "signs"';
export const LOGIN = `Basic ${btoa(`deployer:${PASSWORD}`)}`;

/** It does not block, since the servers are in this process. */
export const run = promisify(execFile);

export const settingsXml = (id, more = '') =>
  `<settings>${more}<servers><server><id>${id}</id><username>deployer</username><password>${PASSWORD}</password></server></servers></settings>`;

export const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(join(folder, name)).isFile())
    .sort();

/** A key ring with one new key. Its agent is stopped after the test. */
export async function keyRing() {
  // The path of the agent's socket must be short.
  const home = fs.mkdtempSync(join(tmpdir(), 'gpg-'));
  onTestFinished(async () => {
    await run('gpgconf', ['--homedir', home, '--kill', 'all']);
    fs.rmSync(home, { recursive: true, force: true });
  });
  fs.writeFileSync(join(home, 'gpg-agent.conf'), 's2k-count 65536\ndefault-cache-ttl 0\n');
  const gpg = (...args) =>
    run('gpg', ['--homedir', home, '--batch', '--pinentry-mode=loopback', '--passphrase', PASSPHRASE, ...args]);
  await gpg('--quick-generate-key', 'Releases <releases@example.org>', 'ed25519', 'sign', 'never');
  return { home, gpg, secretKey: (await gpg('--armor', '--export-secret-keys')).stdout };
}
