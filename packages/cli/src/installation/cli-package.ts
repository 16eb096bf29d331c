import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Manifest } from '@treadle/script-loader';

export const CLI_DIRECTORY = realpathSync.native(fileURLToPath(new URL('../..', import.meta.url)));

export function cliManifest(): Manifest & { readonly version: string } {
  return JSON.parse(readFileSync(join(CLI_DIRECTORY, 'package.json'), 'utf8'));
}

export function templatePath(name: string): string {
  return join(CLI_DIRECTORY, 'templates', name);
}
