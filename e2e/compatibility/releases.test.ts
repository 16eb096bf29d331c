import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { REPOSITORY, Workspace } from '../support/workspace.ts';
import { exportsOf, formatExports, parseExports } from './exports.ts';
import { eventTypesIn, expectAsRecorded, formatTranscript, outputOf, parseTranscript } from './transcript.ts';

const { TREADLE_RECORD_FROM } = process.env;
const CHECKOUT = resolve(TREADLE_RECORD_FROM ?? REPOSITORY);

const foldersIn = (directory) =>
  fs.readdirSync(directory).filter((name) => fs.statSync(join(directory, name)).isDirectory());

describe.each(foldersIn(import.meta.dirname))('release %s', (release) => {
  const folder = join(import.meta.dirname, release);
  const read = (name) => fs.readFileSync(join(folder, name), 'utf8');
  const record = (name, text) => fs.writeFileSync(join(folder, name), text);
  const stepsOf = (name) => parseTranscript(read(`${name}.txt`));

  test.each(foldersIn(folder))('the commands for %s print what they did', async (name) => {
    const build = new Workspace({}, { name });
    fs.cpSync(join(folder, name), build.root, { recursive: true });
    const [steps, eventTypes] = [stepsOf(name), eventTypesIn(foldersIn(folder).flatMap(stepsOf))];
    expect(steps).not.toEqual([]);
    for (const step of steps) {
      const output = await outputOf(step.command, build, CHECKOUT);
      if (TREADLE_RECORD_FROM) step.output = output;
      else expectAsRecorded(output, step, eventTypes);
    }
    if (TREADLE_RECORD_FROM) record(`${name}.txt`, formatTranscript(steps));
  });

  test('each value and type is still exported, with all its members', () => {
    const recorded = parseExports(read('exports.list'));
    const present = exportsOf(
      CHECKOUT,
      recorded.map(({ entry }) => entry),
    );
    if (TREADLE_RECORD_FROM) return record('exports.list', formatExports(present));
    const namesIn = ({ entry, exports }) =>
      exports.flatMap(({ kind, name, members }) =>
        [name, ...members.map((member) => `${name}.${member}`)].map((path) => `${entry}: ${kind} ${path}`),
      );
    const names = new Set(present.flatMap(namesIn));
    expect(recorded.filter(({ exports }) => exports.length === 0)).toEqual([]);
    expect(recorded.flatMap(namesIn).filter((name) => !names.has(name))).toEqual([]);
  });

  test('its files are as they were recorded', () => {
    const hash = createHash('sha256');
    for (const name of fs.readdirSync(folder, { recursive: true }).sort()) {
      if (name === 'checksum' || !fs.statSync(join(folder, name)).isFile()) continue;
      hash
        .update(`${name}\0`)
        .update(fs.readFileSync(join(folder, name)))
        .update('\0');
    }
    const checksum = `${hash.digest('hex')}\n`;
    if (TREADLE_RECORD_FROM) return record('checksum', checksum);
    expect(checksum, `Something has changed e2e/compatibility/${release}. Restore it.`).toBe(read('checksum'));
  });
});
