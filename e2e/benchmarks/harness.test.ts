import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { classDigests, differences } from '../../benchmarks/measure/outputs.js';
import { median, verdict } from '../../benchmarks/report/statistics.js';
import { actionableTasks } from '../../benchmarks/tools/tool.js';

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
