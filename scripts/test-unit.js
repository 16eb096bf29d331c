// Compiles the TypeScript, and runs the quick tests that need no program beyond Node. Arguments go to Vitest.
import { runPnpm, runTool } from './run.js';

/** These run a JDK, or another of the programs that `npm test` installs. Most plugins are there to drive one. */
const NEED_PROGRAMS = ['e2e/**', 'packages/jvm/**', 'plugins/!(base)/**', 'packages/testkit/test/leftovers.test.ts'];
/** Each of these would take as long as most others together. */
const SLOW = ['packages/engine/test/{histories,limits}.test.ts'];

runPnpm(['install', '--frozen-lockfile']);
runPnpm(['exec', 'turbo', 'run', 'build']);
const excluded = [...NEED_PROGRAMS, ...SLOW].map((files) => `--exclude=${files}`);
runTool('vitest', 'vitest', ['run', ...excluded, ...process.argv.slice(2)]);
