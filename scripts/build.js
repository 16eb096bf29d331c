// Installs the workspace and builds every package.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runPnpm } from './run.js';

runPnpm(['install', '--frozen-lockfile']);
runPnpm(['exec', 'turbo', 'run', 'build', 'build:jars']);
// A wrapper that is pinned to this checkout builds it until it finds this mark.
writeFileSync(join(root, 'node_modules', '.built'), '');
