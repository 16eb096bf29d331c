import { describe, expect, test } from 'vitest';
import { parseCatalog } from '../src/catalog/parse-catalog.ts';
import { parseNotation } from '../src/coordinates/notation.ts';
import { resolve } from '../src/graph/resolve.ts';
import { gradleVariant } from '../src/metadata/gradle-variant.ts';
import { dependencyInsight } from '../src/report/dependency-insight.ts';
import { dependencyTree } from '../src/report/dependency-tree.ts';
import { viewGraph } from '../src/report/graph-view.ts';

/** A dependency in Gradle Module Metadata. */
const on = (module, version, more = {}) => ({
  group: 't',
  module,
  version: typeof version === 'string' ? { requires: version } : version,
  ...more,
});
const needs = (...dependencies) => ({ dependencies });
const provides = (...names) => ({ capabilities: names.map((name) => ({ group: 't', name, version: '1' })) });
const bom = (...dependencyConstraints) => ({ dependencyConstraints });

function graph(roots, modules, rules = {}) {
  const source = {
    variantOf: async (module, wanted) => {
      const { name, version } = module;
      const variant = {
        attributes: { 'org.gradle.usage': 'java-runtime' },
        files: wanted.kind === 'library' ? [{ url: `${name}-${version}.jar` }] : [],
        ...modules[`${name}:${version}`],
      };
      return gradleVariant(module, JSON.stringify({ variants: [variant] }), wanted);
    },
    versionsOf: async () => ['1', '2', '3', '4'],
    fileOf: async ({ name, version }) => `${name}:${version}`,
  };
  const dependencies = roots.flatMap((root) => (typeof root === 'string' ? parseNotation(`t:${root}`) : root));
  const request = { name: 'root', dependencies, usage: 'runtime', javaVersion: async () => 17, ...rules };
  return {
    classPath: async () => (await resolve(request, source)).files.join(' '),
    problem: () => resolve(request, source).then(expect.unreachable, (error) => error.problem),
    insight: async (text) => dependencyInsight(await viewGraph(request, source), text).join('\n'),
    tree: async () => dependencyTree(await viewGraph(request, source)).join('\n'),
  };
}

const platform = (name, more = {}) => ({
  ...parseNotation(`t:${name}`),
  kind: 'platform',
  endorsesStrictVersions: true,
  ...more,
});

describe("a library's rich versions", () => {
  const MODULES = {
    'strict:1': needs(on('x', { strictly: '1' }), on('high', '1')),
    'high:1': needs(on('x', '3')),
    'range:1': needs(on('x', { strictly: '[1,3]', prefers: '2' })),
    'picky:1': needs(on('x', { requires: '[1,4]', rejects: ['3', '4'] })),
    'soft:1': needs(on('x', { prefers: '4' })),
    'low:1': needs(on('x', '1')),
    'deep:1': needs(on('deeper', '1')),
    'deeper:1': needs(on('high', '1')),
    'endorsing:1': needs(on('strict', '1', { endorseStrictVersions: true }), on('high', '1')),
    'bom:1': bom(on('x', { strictly: '2' })),
    'bom2:1': bom(on('x', { strictly: '3' })),
    'plain:1': bom(on('x', '2')),
  };
  const versionOfX = async (roots, rules) => /x:(\d)/.exec(await graph(roots, MODULES, rules).classPath())[1];

  test.each([
    ['a strict version lowers what is asked below it', ['strict:1'], '1'],
    ["the build's strict version overrides a library's", ['strict:1', 'x:2!!'], '2'],
    ['it also overrides a rejection', ['picky:1', 'x:4!!'], '4'],
    ['a preference picks within its range', ['range:1'], '2'],
    ['a required version beats a preference', ['range:1', 'high:1'], '3'],
    ['even a lower one', ['soft:1', 'low:1'], '1'],
    ['a preference alone gives a version', ['soft:1'], '4'],
    ['a range passes over rejected versions', ['picky:1'], '2'],
    ['an endorsed strict version reaches its siblings', ['endorsing:1'], '1'],
    ["a platform's strict version is endorsed", [platform('bom:1'), 'high:1'], '2'],
    ['an enforced platform lowers even a direct dependency', [platform('plain:1', { isEnforced: true }), 'x:4'], '2'],
  ])('%s', async (_name, roots, expected) => {
    expect(await versionOfX(roots)).toBe(expected);
  });

  test.each([
    ['a higher version is asked beside a strict one', ['strict:1', 'x:2']],
    ['a longer path gets round the strict version', ['strict:1', 'deep:1']],
    ['the highest version is rejected', ['picky:1', 'high:1']],
    ['two strict versions of the build disagree', ['x:1!!', 'x:2!!']],
    ['two platforms disagree', [platform('bom:1'), platform('bom2:1'), 'x']],
  ])('fail if %s, unless a version is forced', async (_name, roots) => {
    expect((await graph(roots, MODULES).problem()).message).toBe(
      'No version of t:x satisfies all that is asked of it.',
    );
    expect(await versionOfX(roots, { forced: new Map([['t:x', { version: '4' }]]) })).toBe('4');
  });

  test('a conflict has the path to each request, and what to try', async () => {
    const conflicting = graph(['high:1', 'strict:1'], MODULES);
    expect(await conflicting.problem()).toMatchObject({
      detail: 'root > t:strict:1 > t:x:{strictly 1}\nroot > t:high:1 > t:x:3',
      hint: expect.stringContaining("declare 't:x:<version>!!'"),
    });
    expect(await conflicting.tree()).toContain('t:x:{strictly 1} FAILED');
  });

  test('a conflict that an evicted version caused is none', async () => {
    const modules = { ...MODULES, 'raise:1': needs(on('strict', '2')) };
    expect(await graph(['strict:1', 'high:1', 'raise:1'], modules).classPath()).toBe('strict:2 high:1 raise:1 x:3');
  });

  test.each([
    [['strict:1'], 't:x:1\n  t:strict:1 asks strictly for 1.\n  That overrides what is asked by t:high:1.\n'],
    [['range:1'], 't:range:1 prefers 2.\n  t:range:1 asks strictly for [1,3].\n\nt:x:{strictly [1,3]; prefer 2} -> 2'],
    [['picky:1'], 'version for [1,4] that is not rejected.\n  t:picky:1 rejects 3 & 4.'],
  ])('dependencyInsight explains %j', async (roots, text) => {
    expect(await graph(roots, MODULES).insight('t:x')).toContain(text);
  });
});

describe('a version in the catalog', () => {
  const entry = (version) =>
    parseCatalog(`[versions]\nvv = ${version}\n[libraries]\nxx = { module = "t:x", version.ref = "vv" }`, 'libs').get(
      'xx',
    ).modules[0];

  test.each([
    ['{ require = "[1,4]", reject = ["4", "[2,3]"] }', [], 'x:1'],
    ['{ require = "[1,4]", prefer = "2" }', [], 'x:2'],
    ['{ require = "[1,4]", prefer = "2" }', ['x:1'], 'x:1'],
    ['{ prefer = "3" }', ['x:1'], 'x:1'],
    ['{ strictly = "[1,3]", reject = ["3"] }', [], 'x:2'],
    ['{ require = "2", rejectAll = false }', [], 'x:2'],
  ])('%s beside %j gives %s', async (version, others, expected) => {
    expect(await graph([entry(version), ...others], {}).classPath()).toBe(expected);
  });

  test('rejectAll forbids a module, but only once it is needed', async () => {
    const ban = { ...entry('{ rejectAll = true }'), kind: 'constraint' };
    const modules = { 'a:1': needs(on('x', '1')) };
    expect(await graph([ban, 'b:1'], modules).classPath()).toBe('b:1');
    expect(await graph([ban, 'a:1'], modules).problem()).toMatchObject({
      message: 'Every version of t:x is rejected.',
      detail: 'root > t:x:{reject all versions} (constraint)\nroot > t:a:1 > t:x:1',
    });
    expect((await graph([entry('{ rejectAll = true }')], {}).problem()).message).toContain('is rejected');
  });

  test.each([
    ['{ rejectAll = "yes" }', 'is not true or false'],
    ['{ reject = [1.10] }', 'has a version that is not text'],
    ['{ reject = [] }', 'has an empty version'],
  ])('%s is refused', (version, message) => {
    expect(() => entry(version)).toThrow(message);
  });
});

describe('capabilities', () => {
  const MODULES = {
    'new:2': provides('new', 'old'),
    'newer:1': provides('newer', 'old'),
    'old:1': needs(on('baggage', '1')),
    'app:1': needs(on('old', '1')),
    'wrapper:1': { ...provides('wrapper', 'log'), ...needs(on('inner', '1')) },
    'inner:1': provides('inner', 'log'),
    'moved:1': { 'available-at': { group: 't', module: 'moved-jvm', version: '1' } },
    'moved-jvm:1': provides('moved-jvm', 'moved'),
  };
  const preferring = (roots, ...names) => graph(roots, MODULES, { preferredModules: names.map((name) => `t:${name}`) });

  test('two providers fail, with the path to each', async () => {
    expect(await preferring(['app:1', 'new:2'], 'unrelated').problem()).toMatchObject({
      message: 't:new:2 and t:old:1 provide the same capability, t:old, so only one can be used.',
      detail: 'root > t:new:2\nroot > t:app:1 > t:old:1',
      hint: expect.stringContaining("preferModule('t:new') or preferModule('t:old')"),
    });
  });

  test.each([
    ['one provider is no conflict', ['new:2'], [], 'new:2'],
    ['an evicted provider is none', ['new:2', 'new:3', 'old:1'], [], 'new:3 old:1 baggage:1'],
    ['nor is a module that only points to its variant', ['moved:1'], [], 'moved-jvm:1'],
    ['the loser goes with its dependencies', ['app:1', 'new:2'], ['new'], 'app:1 new:2'],
    ['either may win', ['app:1', 'new:2'], ['old'], 'app:1 old:1 baggage:1'],
    ['the later preference wins', ['old:1', 'new:2', 'newer:1'], ['new', 'newer'], 'newer:1'],
    ['a winner that only the loser needed stays', ['wrapper:1'], ['inner'], 'inner:1'],
    ['a winner may have needed the loser', ['wrapper:1'], ['wrapper'], 'wrapper:1'],
    ['a preference adds nothing', ['old:1'], ['new'], 'old:1 baggage:1'],
  ])('%s', async (_name, roots, preferred, expected) => {
    expect(await preferring(roots, ...preferred).classPath()).toBe(expected);
  });

  test('the reports show what was replaced', async () => {
    const settled = preferring(['app:1', 'new:2'], 'new');
    expect(await settled.tree()).toContain('\\--- t:old:1 -> t:new:2');
    expect(await settled.insight('t:old')).toContain('The build prefers it to t:old, which has the same capability.');
  });
});
