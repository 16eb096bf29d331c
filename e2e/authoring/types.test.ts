import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../support/workspace.ts';

const FOLDER = join(REPOSITORY, 'e2e/authoring/types');

test('wrong use is a compile error for the expected reason, and right use is none', () => {
  const typescript = join(REPOSITORY, 'node_modules/typescript');
  const tsc = join(typescript, JSON.parse(fs.readFileSync(join(typescript, 'package.json'), 'utf8')).bin.tsc);
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd: FOLDER, encoding: 'utf8' });
  const errors = {};
  for (const error of stdout.trimEnd().split(/\n(?=\S)/)) {
    const line = /^wrong-use\.ts\((\d+),/.exec(error)?.[1] ?? 'elsewhere';
    errors[line] = (errors[line] ?? '') + error;
  }

  const lines = fs.readFileSync(join(FOLDER, 'wrong-use.ts'), 'utf8').split(/\r?\n/);
  const expected = lines.flatMap((line, index) => {
    const text = /^\s*\/\/ error: (.*)/.exec(line)?.[1];
    return text ? [[index + 2, expect.stringContaining(text)]] : [];
  });
  expect(errors).toEqual(Object.fromEntries(expected));
});
