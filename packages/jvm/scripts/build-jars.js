// Builds the JVM side with Maven into jars/, which ships in the npm package.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

for (const stale of ['jars', 'java/worker/target', 'java/test-runner/target'])
  rmSync(stale, { recursive: true, force: true });

// On Windows Maven is a batch file, which only a shell can start.
const { status, error } = spawnSync('mvn', ['--batch-mode', '--quiet', 'package'], {
  cwd: 'java',
  stdio: 'inherit',
  shell: process.platform === 'win32',
});
if (error) console.error(`Building Treadle needs Maven, but 'mvn' could not be started: ${error.message}`);
process.exit(status ?? 1);
