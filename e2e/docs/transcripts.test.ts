import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, TREADLE, Workspace } from '../support/workspace.ts';

const PAGE = 'docs/tutorial-tasks.md';
const SHELL = ['sh', '-c', 'treadle() { "$NODE" "$TREADLE" "$@"; }; eval "$0" 2>&1'];

const withoutDuration = (text) => text.replace(/^(BUILD \w+) in .*$/gm, '$1').trim();

test(`the commands in ${PAGE} print what it shows`, async () => {
  const blocks = [...fs.readFileSync(join(REPOSITORY, PAGE), 'utf8').matchAll(/^```console\r?\n(.*?)^```/gms)];
  const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  expect(steps).not.toEqual([]);

  const build = Workspace.example('release-notes');
  for (const step of steps) {
    const [command, ...shown] = step.split(/\r?\n/);
    const { stdout } = await build.run([command], { command: SHELL, env: { NODE: process.execPath, TREADLE } });
    expect.soft(withoutDuration(stdout), command).toBe(withoutDuration(shown.join('\n')));
  }
});
