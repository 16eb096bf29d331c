import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchOfProcess } from '../folders/scratch.ts';
import type { Runner, Site } from './runner.ts';

const LAUNCHER = fileURLToPath(new URL('launch-cli.js', import.meta.url));

/** Runs the real command without a daemon, so that nothing outlives a run. */
export function cliRunner({ root, home }: Site): Runner {
  return {
    async run({ argv, environment }) {
      const { folder, lease } = scratchOfProcess();
      const logs = mkdtempSync(join(folder, 'run-'));
      const [outputFile, eventsFile] = [join(logs, 'output'), join(logs, 'events')];
      // One file for both streams keeps their order.
      const [output, events] = [openSync(outputFile, 'a'), openSync(eventsFile, 'a')];
      try {
        const child = spawn(process.execPath, [LAUNCHER, '--no-daemon', ...argv], {
          cwd: root,
          env: { ...environment, TREADLE_HOME: home },
          stdio: ['ignore', output, output, events, 'ipc', lease],
          windowsHide: true,
        });
        const [exitCode] = await once(child, 'exit');
        const lines = readFileSync(eventsFile, 'utf8').split('\n').slice(0, -1);
        return {
          succeeded: exitCode === 0,
          events: lines.map((line) => JSON.parse(line)),
          output: readFileSync(outputFile, 'utf8'),
        };
      } finally {
        closeSync(output);
        closeSync(events);
      }
    },
    close: async () => {},
  };
}
