// Writes the tarball of every built package into a folder. They install with no registry that knows Treadle.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundleDependencies, differsByPlatform } from './packaging/bundle.js';
import { stagePackage, writeManifest } from './packaging/stage.js';
import { isTreadlePackage, publicPackages, readManifest } from './packaging/workspace.js';
import { fail, root, runNpm, scratchDirectory } from './run.js';

// The command's tarball is all that a user or a wrapper needs. The testkit cannot use that one, whose core is its own:
// it brings a command that shares the core of the plugin under test.
const SELF_CONTAINED = ['@treadle/cli', '@treadle/testkit'];

const args = process.argv.slice(2);
if (args.length !== 1 || /^(-|$)/.test(args[0])) fail('Name one folder for the tarballs: npm run pack -- DIR', 2);
// npm runs a script in the root, but the user means the folder where the command was typed.
const typedIn = process.env.npm_lifecycle_event === 'pack' ? process.env.INIT_CWD : undefined;
const destination = resolve(typedIn ?? '.', args[0]);
try {
  mkdirSync(destination, { recursive: true });
} catch (error) {
  fail(`Cannot use '${destination}' as the folder for the tarballs: ${error.message}`, 2);
}

const scratch = scratchDirectory();
const staged = publicPackages().map(({ directory }, index) => {
  const target = join(scratch, String(index));
  const manifest = stagePackage(directory, target);
  writeManifest(
    target,
    SELF_CONTAINED.includes(manifest.name) ? selfContained(manifest, directory, target) : withPeers(manifest),
  );
  return target;
});
runNpm(['pack', '--loglevel=error', `--pack-destination=${destination}`, ...staged], { cwd: scratch });
// The path is absolute, because npm takes `folder/file.tgz` for a repository on GitHub.
const command = join(destination, `treadle-cli-${readManifest(join(root, 'packages', 'cli')).version}.tgz`);
console.log(
  `Wrote ${staged.length} tarballs to ${destination}. To get the command:\n  npm install --global "${command}"`,
);

/** The package manager is left to install only the peers, and the libraries that differ by platform. */
function selfContained(manifest, directory, target) {
  const isPeer = (name) => name in (manifest.peerDependencies ?? {});
  const leftOut = bundleDependencies(directory, target, (name, source) => isPeer(name) || differsByPlatform(source));
  const libraries = Object.entries(leftOut).filter(([name]) => !isPeer(name));
  return {
    ...manifest,
    dependencies: { ...Object.fromEntries(libraries), ...manifest.dependencies },
    bundleDependencies: Object.keys(manifest.dependencies).filter((name) => !(name in leftOut)),
  };
}

/** pnpm looks for a dependency in the registry even when its tarball is installed beside it. A peer it takes from there. */
function withPeers(manifest) {
  const [dependencies, peerDependencies] = [{}, { ...manifest.peerDependencies }];
  for (const [name, range] of Object.entries(manifest.dependencies ?? {})) {
    (isTreadlePackage(name) ? peerDependencies : dependencies)[name] = range;
  }
  return { ...manifest, dependencies, peerDependencies };
}
