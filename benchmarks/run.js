// Measures Treadle beside other build tools. Progress goes to stderr, and the report to stdout.
import { mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/run.js';
import { benchmark } from './benchmark.js';
import { readOptions, USAGE } from './options.js';
import { progress } from './report/format.js';
import { interrupt, isInterrupted, run } from './system/commands.js';
import { remove } from './system/files.js';

async function main(args) {
  let options;
  try {
    options = readOptions(args);
    if (options.generateOnly && !options.dir) throw new Error('--generate needs --dir.');
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return 2;
  }
  if (options.help) {
    console.log(USAGE);
    return 0;
  }

  // The running command then fails, and the way out of it stops the daemons.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);
  for (const stream of [process.stdout, process.stderr]) stream.on('error', interrupt);

  const folder = options.dir ?? mkdtempSync(join(tmpdir(), 'treadle-bench-'));
  try {
    mkdirSync(folder, { recursive: true });
    if (options.buildFirst) {
      progress('Building Treadle');
      await run(['npm', 'run', 'build'], { cwd: root });
    }
    return (await benchmark(options, realpathSync(folder))) ? 0 : 1;
  } catch (error) {
    console.error(isInterrupted() ? 'Interrupted.' : error.message);
    return isInterrupted() ? 130 : 1;
  } finally {
    if (!options.dir) remove(folder);
  }
}

process.exitCode = await main(process.argv.slice(2));
