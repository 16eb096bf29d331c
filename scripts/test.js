// Gets the programs that the tests need, builds (which type-checks the packages), lints, checks the imports and the API
// reports, and runs every test. The last line counts the real results.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installMissingPrograms } from './programs/install.js';
import { fail, runNode, runTool } from './run.js';

// A missing program or a build that fails ends the process, and counts as one failure.
let summary = '0 passed, 1 failed';
process.on('exit', () => console.log(summary));
const lack = installMissingPrograms();
if (lack) fail(lack);
await import('./build.js');

const mayFail = true;
const checks = [
  runTool('@biomejs/biome', 'biome', ['ci', '--error-on-warnings', '.'], { mayFail }),
  runNode(['tools/check-imports/main.js'], { mayFail }),
  runNode(['tools/api-report/main.js', '--check'], { mayFail }),
  ...['examples', 'tools/compare-with-maven'].map((folder) =>
    runTool('typescript', 'tsc', ['-p', folder], { mayFail }),
  ),
];

const scratch = mkdtempSync(join(tmpdir(), 'treadle-results-'));
const resultsFile = join(scratch, 'results.json');
const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${resultsFile}`];
const vitestPassed = runTool('vitest', 'vitest', ['run', ...reporters], { mayFail });

let results = { numTotalTests: 0, numPassedTests: 0 };
try {
  results = JSON.parse(readFileSync(resultsFile, 'utf8'));
} catch (error) {
  console.error(`Vitest left no results: ${error.message}`);
}
rmSync(scratch, { recursive: true, force: true });

// A skipped test counts as failed, and so does a run that broke outside any test.
const notPassed = results.numTotalTests - results.numPassedTests;
const brokenRun = !vitestPassed || results.numTotalTests === 0;
const failed = Math.max(notPassed, brokenRun ? 1 : 0) + checks.filter((passed) => !passed).length;
summary = `${results.numPassedTests} passed, ${failed} failed`;
process.exitCode = failed === 0 ? 0 : 1;
