// npm runs this when it installs the repository from Git, and then packs dist/ as the package `treadle`.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundleDependencies } from './packaging/bundle.js';
import { stagePackage } from './packaging/stage.js';
import { root } from './run.js';

// The build's own `pnpm install` runs it too.
if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  await import('./build.js');
  const [cli, target] = [join(root, 'packages', 'cli'), join(root, 'dist')];
  rmSync(target, { recursive: true, force: true });
  stagePackage(cli, target);
  // This copy stays on the machine that built it, so it can hold the libraries that differ by platform too.
  bundleDependencies(cli, target);
}
