import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { classDigests, differences } from '../../benchmarks/measure/outputs.js';
import { readOptions } from '../../benchmarks/options.js';
import { chanceOfNoise, change, median, verdict } from '../../benchmarks/report/statistics.js';
import { actionableTasks } from '../../benchmarks/tools/tool.js';
import { REPOSITORY } from '../support/workspace.ts';

/** A zip file with only the fields that a reader needs to find the entries. */
function jar(files: Record<string, string>, { deflate = false } = {}): Buffer {
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [name, text] of Object.entries(files)) {
    const data = deflate ? deflateRawSync(text) : Buffer.from(text);
    const record = Buffer.alloc(46);
    record.writeUInt16LE(deflate ? 8 : 0, 10);
    record.writeUInt32LE(data.length, 20);
    record.writeUInt16LE(name.length, 28);
    record.writeUInt32LE(body.length, 42);
    directory = Buffer.concat([directory, record, Buffer.from(name)]);
    const header = Buffer.alloc(30);
    header.writeUInt16LE(name.length, 26);
    body = Buffer.concat([body, header, Buffer.from(name), data]);
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(Object.keys(files).length, 10);
  end.writeUInt32LE(body.length, 16);
  return Buffer.concat([body, directory, end]);
}

const compareJars = (expected: Buffer, actual: Buffer): string[] =>
  differences(new Map(classDigests('lib', expected)), new Map(classDigests('lib', actual)));

test('the median is the middle by size, or the mean of the two in the middle', () => {
  expect(median([100, 9, 20])).toBe(20);
  expect(median([1000, 9, 20, 30])).toBe(25);
  expect(() => median([])).toThrow('No samples');
});

test('a target is met up to its exact ratio, and never without both figures', () => {
  expect(verdict([100], [600], '1/6')).toBe('met');
  expect(verdict([100.1], [600], '1/6')).toBe('missed');
  expect(verdict([79, 80, 500], [100], '0.8')).toBe('met');
  expect(verdict([81], [100], '0.8')).toBe('missed');
  expect(verdict([1001], [100], '10')).toBe('missed');
  expect(verdict([1], undefined, '1/2')).toBe('not measured');
  expect(verdict(undefined, [1], '1/2')).toBe('not measured');
});

test('the chance of noise is the share of all orders of the runs that are as one-sided', () => {
  expect(chanceOfNoise([1, 2, 3], [4, 5, 6])).toBeCloseTo(2 / 20, 10);
  expect(chanceOfNoise([4, 5, 6, 7], [1, 2])).toBeCloseTo(2 / 15, 10);
  expect(chanceOfNoise([1, 2, 3, 4, 7], [5, 6, 8, 9, 10])).toBeCloseTo(8 / 252, 10);
  expect(chanceOfNoise([1, 2, 3, 4, 8], [5, 6, 7, 9, 10])).toBeCloseTo(14 / 252, 10);
  expect(chanceOfNoise([7, 7, 7], [7, 7, 7])).toBe(1);
});

test('a change counts only beyond the noise, and only with enough runs to tell', () => {
  const baseline = [100, 101, 102, 103, 104];
  expect(change([105, 106, 107, 108, 109], baseline)).toBe('worse');
  expect(change([95, 96, 97, 98, 99], baseline)).toBe('better');
  expect(change([99, 101.5, 103.5, 105, 900], baseline)).toBe('within noise');
  expect(change([900, 901, 902], [1, 2, 3])).toBe('too few runs');
});

test('a baseline takes part in every case, with enough runs, and needs no other tool', () => {
  const { cases, toolNames } = readOptions(['--tools', 'treadle', '--baseline', REPOSITORY]);
  expect(toolNames).toEqual(['treadle', 'baseline']);
  expect(cases.map(({ name }) => name)).toEqual(readOptions([]).cases.map(({ name }) => name));
  expect(cases.filter(({ tools, runs }) => !tools.includes('baseline') || runs < 5)).toEqual([]);
  expect(() => readOptions(['--baseline', import.meta.dirname])).toThrow('needs a built checkout');
  expect(() => readOptions(['--tools', 'maven', '--baseline', REPOSITORY])).toThrow('needs treadle');
});

test('jars agree whatever their order, compression and manifests', () => {
  const one = jar({ 'META-INF/MANIFEST.MF': 'one', 'A.class': 'a', 'B.class': 'b' });
  const other = jar({ 'B.class': 'b', 'A.class': 'a', 'META-INF/MANIFEST.MF': 'other' }, { deflate: true });
  expect(compareJars(one, other)).toEqual([]);
});

test('a changed, a missing and an extra class are each noticed', () => {
  const one = jar({ 'A.class': 'a', 'B.class': 'b' });
  const other = jar({ 'A.class': 'x', 'C.class': 'b' });
  expect(compareJars(one, other)).toEqual(['lib: A.class differs', 'lib: B.class is missing', 'lib: C.class is extra']);
});

test("a build's last line tells what it did, and its absence is an error", () => {
  expect(actionableTasks('6 actionable tasks: 1 executed, 2 from cache, 3 up-to-date')).toEqual({
    executed: 1,
    fromCache: 2,
  });
  expect(actionableTasks('2 actionable tasks: 2 from cache')).toEqual({ executed: 0, fromCache: 2 });
  expect(actionableTasks('1 actionable task: 1 up-to-date')).toEqual({ executed: 0, fromCache: 0 });
  expect(() => actionableTasks('BUILD SUCCESSFUL')).toThrow('Expected');
});
