// Lays a package out as users get it. Tarballs, releases and installs from Git all start here.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../run.js';
import { readManifest } from './workspace.js';

/** Copies the built package in `directory` to `target`, and returns the manifest that it has there. */
export function stagePackage(directory, target) {
  const { scripts, devDependencies, ...manifest } = readManifest(directory);
  for (const name of [...manifest.files, 'README.md']) {
    const source = join(directory, name);
    if (!existsSync(source)) throw new Error(`${manifest.name} needs '${source}'. Has 'npm run build' been run?`);
    cpSync(source, join(target, name), { recursive: true });
  }
  const changelog = join(directory, 'CHANGELOG.md');
  if (existsSync(changelog)) {
    cpSync(changelog, join(target, 'CHANGELOG.md'));
    manifest.files.push('CHANGELOG.md');
  }
  cpSync(join(root, 'LICENSE'), join(target, 'LICENSE'));

  // All packages have one version, and use each other's internals. Only the core that a build supplies may be later.
  replaceWorkspaceRanges(manifest.dependencies, manifest.version);
  replaceWorkspaceRanges(manifest.peerDependencies, `^${manifest.version}`);
  writeManifest(target, manifest);
  return manifest;
}

export function writeManifest(directory, manifest) {
  writeFileSync(join(directory, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

function replaceWorkspaceRanges(ranges, range) {
  for (const name of Object.keys(ranges ?? {})) if (ranges[name].startsWith('workspace:')) ranges[name] = range;
}
