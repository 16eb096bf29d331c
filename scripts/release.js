// Publishes each built package whose version the registry lacks, and tags it. Other arguments go to `changeset publish`.
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stagePackage, writeManifest } from './packaging/stage.js';
import { publicPackages } from './packaging/workspace.js';
import { fail, root, runTool, scratchDirectory } from './run.js';

const packages = publicPackages();
if (packages.some(({ manifest }) => manifest.version === '0.0.0')) {
  fail("The packages have no version yet. Run 'npm run release:version' and commit the result.");
}

// Changesets publishes from a workspace of the staged packages, so they hold the same files as the tarballs.
const workspace = scratchDirectory();
writeManifest(workspace, { name: 'release', private: true, workspaces: ['packages/*'] });
cpSync(join(root, '.changeset'), join(workspace, '.changeset'), { recursive: true });
for (const { directory, manifest } of packages) {
  stagePackage(directory, join(workspace, 'packages', basename(manifest.name)));
}
runTool('@changesets/cli', 'changeset', ['publish', '--no-git-tag', ...process.argv.slice(2)], { cwd: workspace });
runTool('@changesets/cli', 'changeset', ['tag']);
