// Installs the workspace and builds every package.
import { runPnpm } from './run.js';

runPnpm(['install', '--frozen-lockfile']);
runPnpm(['exec', 'turbo', 'run', 'build', 'build:jars']);
