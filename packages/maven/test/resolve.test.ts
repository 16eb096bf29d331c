import { describe, expect, test } from 'vitest';
import { parseNotation } from '../src/coordinates/notation.ts';
import { resolve } from '../src/graph/resolve.ts';
import { gradleVariant } from '../src/metadata/gradle-variant.ts';
import { Unresolvable } from '../src/metadata/variant.ts';
import { compareVersions, highestOf } from '../src/versions/order.ts';
import { parseVersion } from '../src/versions/request.ts';
import { chooseVersion } from '../src/versions/selector.ts';

test("versions sort in Gradle's order", () => {
  const sorted = [
    '1.0-dev',
    '1.0-ALPHA',
    '1.0-alpha',
    '1.0-beta2',
    '1.0-beta10',
    '1.0-RC1',
    '1.0-SNAPSHOT',
    '1.0.Final',
    '1.0-ga',
    '1.0.RELEASE',
    '1.0-sp',
    '1.0',
    '1.0.0',
    '1.9',
    '1.10',
    '99999999999999999998',
    '99999999999999999999',
  ];
  expect(sorted.toReversed().sort(compareVersions)).toEqual(sorted);
  expect(compareVersions('1.a.1', '1a1')).toBe(0);
});

test('a conflict goes to the highest base version first', () => {
  expect(highestOf(['1.0.1-alpha', '1.0-2'])).toBe('1.0.1-alpha');
  expect(highestOf(['1.0-1', '1.0', '1.0-rc1'])).toBe('1.0-1');
});

test.each([
  [['[1.0,2.0)'], '1.9'],
  [[']1.9,2.0]'], '2.0'],
  [['[1.5]', '1.0'], '1.5'],
  [['[1.0,)', '1.5'], '1.5'],
  [['[1.0,1.5]', '2.0'], '2.0'],
  [['[1.9,2.0]', '1.0'], '2.0'],
  [['[1.0,2.0]', '(,1.5]'], '1.5'],
  [['1.+', '1.5'], '1.9'],
  [['latest.release'], '2.0'],
  [['[5,6]'], undefined],
  [['[1.0,2.0)!!1.0', '1.5'], '1.5'],
  [['[1.0,2.0)!!1.0'], '1.0'],
  [['[1.0,2.0)!!'], '1.9'],
  [['1.5!!', '+'], '1.5'],
  [['2.0!!', '[1.0,1.5]'], '2.0'],
  [[{ preferred: '1.5' }, { preferred: '1.0' }], '1.5'],
  [[{ preferred: '1.9' }, '1.0'], '1.0'],
  [[{ preferred: '1.0' }, { preferred: '2.0' }, '[1.0,1.9]'], '1.0'],
  [[{ preferred: '1.0' }, '[1.5,1.9]'], '1.9'],
  [[{ preferred: '1.0' }, '1.+'], '1.9'],
  [[{ preferred: '[1.0,1.5]' }], '1.5'],
  [[{ rejected: ['1.9'] }, '[1.0,2.0)'], '1.5'],
  [[{ rejected: ['[1.5,)'] }, '+'], '1.0'],
  [[{ rejected: ['1.5'], preferred: '1.5' }, '[1.0,2.0)'], '1.9'],
  [[{ rejected: ['1.5'] }, '1.5', '[1.0,2.0)'], '1.9'],
])('%j selects %s', async (requested, expected) => {
  const requests = requested.map((one) => (typeof one === 'string' ? parseVersion(one) : one));
  expect(await chooseVersion(requests, async () => ['1.0', '1.5', '1.9', '2.0-rc1', '2.0', '3.0-SNAPSHOT'])).toBe(
    expected,
  );
});

describe('the graph', () => {
  /** 'a:1-b' is module a at version 1, excluding b. */
  const parse = (text = '') =>
    text
      .split(' ')
      .filter(Boolean)
      .map((word) => {
        const [module, ...excluded] = word.split('-');
        return { ...parseNotation(`t:${module}`), exclusions: excluded.map((name) => ({ group: '*', name })) };
      });
  async function classPath(roots, modules) {
    const source = {
      variantOf: async (module) => {
        const dependencies = modules[`${module.name}:${module.version}`];
        if (dependencies === 'missing') throw new Unresolvable('It is missing.');
        return { dependencies: parse(dependencies), files: [{ ...module, extension: 'jar' }] };
      },
      fileOf: async (_module, { name, version, classifier }) => [name, version, classifier].filter(Boolean).join(':'),
    };
    return (
      await resolve({ name: 'test', dependencies: parse(roots), usage: 'runtime', javaVersion: async () => 17 }, source)
    ).files.join(' ');
  }

  test.each([
    ['is breadth first', 'a:1 b:1', { 'a:1': 'c:1', 'c:1': 'e:1', 'b:1': 'd:1' }, 'a:1 b:1 c:1 d:1 e:1'],
    ['raises even a direct dependency', 'a:1 b:1', { 'b:1': 'c:1', 'c:1': 'a:2' }, 'a:2 b:1 c:1'],
    ['forgets what an evicted version asked for', 'a:1 x:1 b:1', { 'a:1': 'x:9', 'b:1': 'a:2' }, 'a:2 x:1 b:1'],
    ['does not mind that an evicted version is missing', 'a:1 b:1', { 'a:1': 'missing', 'b:1': 'a:2' }, 'a:2 b:1'],
    ['takes cycles', 'a:1', { 'a:1': 'b:1', 'b:1': 'a:1' }, 'a:1 b:1'],
    ['ends when a version evicts the one that asked for it', 'a:1', { 'a:1': 'b:1', 'b:1': 'a:2' }, 'a:2'],
    ['excludes at any depth', 'a:1-c', { 'a:1': 'b:1', 'b:1': 'c:1' }, 'a:1 b:1'],
    [
      'excludes only what every path excludes',
      'a:1-x-y b:1',
      { 'b:1': 'c:1', 'c:1': 'a:1-y', 'a:1': 'd:1', 'd:1': 'x:1 y:1' },
      'a:1 b:1 d:1 c:1 x:1',
    ],
    ['gives each classifier its file', 'a:1 a:2:tests', {}, 'a:2 a:2:tests'],
    ['takes a missing version from elsewhere in the graph', 'a b:1', { 'b:1': 'a:3', 'a:3': 'c:1' }, 'a:3 b:1 c:1'],
  ])('%s', async (_name, roots, modules, expected) => {
    expect(await classPath(roots, modules)).toBe(expected);
  });

  test('says when nothing gives a version', async () => {
    await expect(classPath('a', {})).rejects.toThrow('Nothing says which version of t:a to use.');
  });
});

describe('Gradle Module Metadata', () => {
  const module = { group: 't', name: 'a', version: '1' };
  const variant = (name, attributes, more = {}) => ({
    name,
    attributes: Object.fromEntries(
      Object.entries({ usage: 'java-runtime', category: 'library', ...attributes }).map(([key, value]) => [
        `org.gradle.${key}`,
        value,
      ]),
    ),
    files: [{ url: `a-1-${name}.jar` }],
    ...more,
  });
  const pick = (variants, usage = 'runtime') =>
    gradleVariant(module, JSON.stringify({ variants }), { kind: 'library', usage, javaVersion: 17 });

  test('gives the variant that fits best', () => {
    const variants = [
      variant('sources', { category: 'documentation' }),
      variant('fixtures', { 'jvm.version': 17 }, { capabilities: [{ group: 't', name: 'a-test-fixtures' }] }),
      variant('android', { 'jvm.environment': 'android', 'jvm.version': 17 }),
      ...[8, 21, 11].map((version) => variant(`java${version}`, { 'jvm.version': version })),
    ];
    expect(pick(variants).files[0].classifier).toBe('java11');
    expect(pick(variants, 'api').files[0].classifier).toBe('java11');
    expect(pick([...variants, variant('api', { usage: 'java-api' })], 'api').files[0].classifier).toBe('api');
  });

  test('follows available-at and relative URLs, and says when the Java is too old', () => {
    const moved = variant('jvm', {}, { 'available-at': { group: 't', module: 'a-jvm', version: '1' } });
    expect(pick([moved])).toEqual({
      dependencies: [{ kind: 'library', group: 't', name: 'a-jvm', version: '1' }],
      files: [],
    });
    expect(pick([variant('x', {}, { files: [{ url: '../2-jre/a-2-jre.jar' }] })]).files).toEqual([
      { ...module, version: '2-jre', extension: 'jar' },
    ]);
    expect(() => pick([variant('new', { 'jvm.version': 21 })])).toThrow(
      't:a:1 needs Java 21, but the project is built for Java 17.',
    );
  });
});
