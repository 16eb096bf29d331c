import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkImports } from '../check.js';

const PACKAGES = ['core', 'engine', 'cli', 'jvm', 'maven', 'testkit'];
const PLUGINS = ['base', 'archive'];

/** What the check says of a repository with these files in it. */
function check(files: Record<string, string>, ...folders: string[]): string[] {
  const root = fs.mkdtempSync(join(tmpdir(), 'treadle-imports-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const manifests = [
    ...PACKAGES.map((name) => [`packages/${name}/package.json`, `{ "name": "@treadle/${name}" }`]),
    ...PLUGINS.map((name) => [`plugins/${name}/package.json`, `{ "name": "@treadle/plugin-${name}" }`]),
  ];
  for (const [name, text] of [...manifests, ...Object.entries(files)]) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), text);
  }
  return checkImports(root, folders);
}

const importing = (...specifiers: string[]) => specifiers.map((specifier) => `import '${specifier}';\n`).join('');
const inCli = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`packages/cli/src/${name}`, text]));
const headings = (violations: string[]) => violations.map((text) => text.split('\n')[0]);

describe('what counts as an import', () => {
  test.each([
    "import { a } from '@treadle/engine';",
    "import type { A } from '@treadle/engine';",
    "export { a } from '@treadle/engine';",
    "export type { A } from '@treadle/engine';",
    "export * as all from '@treadle/engine';",
    "const load = () => import('@treadle/engine');",
    'const load = () => import(`@treadle/engine`);',
    "let a: typeof import('@treadle/engine');",
    "const a = require('@treadle/engine');",
    "import a = require('@treadle/engine');",
    "createRequire(import.meta.url)('@treadle/engine');",
    "class A { @Input readonly a = import('@treadle/engine'); }",
  ])('%s', (line) => {
    expect(check({ 'plugins/base/src/a.ts': `// Größe\n${line}` })).toEqual([
      expect.stringMatching(/^A plugin may import only .*\n {2}plugins\/base\/src\/a\.ts:2: '@treadle\/engine'$/),
    ]);
  });

  test('comments, texts and what a build wrote do not', () => {
    const files = {
      'plugins/base/src/a.ts': `// import '@treadle/engine';\nexport const a = "import '@treadle/engine';";`,
      'plugins/base/dist/a.js': importing('@treadle/engine'),
      'plugins/base/node_modules/a/a.js': importing('@treadle/engine'),
    };
    expect(check(files)).toEqual([]);
  });

  test('a file that cannot be parsed is an error', () => {
    expect(() => check({ 'plugins/base/src/a.ts': '\nimport {' })).toThrow('plugins/base/src/a.ts:2: ');
  });
});

describe('cycles', () => {
  const packageCycle = {
    'plugins/base/src/a.ts': "import type { A } from '@treadle/plugin-archive';",
    'plugins/archive/src/b.ts': importing('@treadle/plugin-base'),
  };

  test('among packages', () => {
    expect(check(packageCycle)).toEqual([
      [
        'A cycle among packages:',
        '  plugins/archive -> plugins/base',
        "    plugins/archive/src/b.ts:1: '@treadle/plugin-base'",
        '  plugins/base -> plugins/archive',
        "    plugins/base/src/a.ts:1: '@treadle/plugin-archive'",
      ].join('\n'),
    ]);
  });

  test('only those of the named packages are reported', () => {
    expect(check(packageCycle, 'packages/core')).toEqual([]);
    expect(check(packageCycle, 'packages/core', './plugins/base/')).toHaveLength(1);
    expect(() => check(packageCycle, 'plugins/bass')).toThrow("'plugins/bass' is no package. The packages are");
  });

  test('tests may use a package that depends on theirs', () => {
    const files = {
      'plugins/base/test/a.test.ts': importing('@treadle/testkit'),
      'packages/testkit/src/a.ts': importing('@treadle/plugin-base'),
    };
    expect(check(files)).toEqual([]);
  });

  test.each(['', 'deep/down/'])('among the folders in src/%s, through types and other files', (at) => {
    const files = {
      [`${at}index.ts`]: importing('./a/one.ts', './b/inner/two.ts', './c/three.ts'),
      [`${at}a/one.ts`]: "import type { B } from '../b/leaf.js';",
      [`${at}b/inner/two.ts`]: importing('../../c/leaf.ts'),
      [`${at}c/three.ts`]: importing('../a/leaf.ts'),
      ...Object.fromEntries(['a', 'b', 'c'].map((folder) => [`${at}${folder}/leaf.ts`, ''])),
    };
    const source = `packages/cli/src/${at}`;
    expect(check(inCli(files))).toEqual([
      [
        'A cycle among folders:',
        `  ${source}a -> ${source}b`,
        `    ${source}a/one.ts:1: '../b/leaf.js'`,
        `  ${source}b -> ${source}c`,
        `    ${source}b/inner/two.ts:1: '../../c/leaf.ts'`,
        `  ${source}c -> ${source}a`,
        `    ${source}c/three.ts:1: '../a/leaf.ts'`,
      ].join('\n'),
    ]);
  });

  test("a folder's own files are one part beside its subfolders, but for an entry", () => {
    const files = { 'top.ts': importing('./sub/a.ts'), 'sub/a.ts': importing('../shared.ts'), 'shared.ts': '' };
    expect(check(inCli(files))).toEqual([]);
    expect(check(inCli({ ...files, 'index.ts': importing('./top.ts') }))).toEqual([
      expect.stringContaining('packages/cli/src/* -> packages/cli/src/sub'),
    ]);
  });

  test('among files, only at run time', () => {
    const withBack = (line: string) => headings(check(inCli({ 'a.ts': importing('./b.ts'), 'b.ts': line })));
    expect(withBack("import type { A } from './a.ts';")).toEqual([]);
    expect(withBack("import { type A } from './a.ts';")).toEqual(['A cycle among files, at run time:']);
    expect(withBack("export const b = () => import('./a.ts');")).toEqual(['A cycle among files, at run time:']);
  });

  test("among the wrapper's templates", () => {
    const files = {
      'packages/cli/templates/wrapper/install.cjs': "require('./launch.cjs');",
      'packages/cli/templates/wrapper/launch.cjs': "exports.run = () => require('./install.cjs');",
    };
    expect(check(files)).toEqual([expect.stringContaining("wrapper/launch.cjs:1: './install.cjs'")]);
  });

  test.each([
    ['import t.w.Main; class B {}', 1],
    ['import t.w.*; class B {}', 1],
    ['import static t.w.Main.run; class B {}', 1],
    ['class B { t.w.Main main; }', 1],
    ['class B { void b() { t.w.Main.run(); } }', 1],
    ['/* import t.w.Main; */ import t.w.maven.C; class B { String b = "t.w.Main"; }', 0],
  ])('among Java packages: %s', (code, count) => {
    const files = {
      'packages/jvm/java/src/main/java/t/w/Main.java': 'package t.w; import t.w.maven.B; class Main {}',
      'packages/jvm/java/src/main/java/t/w/maven/B.java': `package t.w.maven; ${code}`,
    };
    expect(headings(check(files))).toEqual(Array(count).fill('A cycle among Java packages:'));
  });
});

test.each([
  ['plugins/base/src/a.ts', '@treadle/core', undefined],
  ['plugins/base/src/a.ts', '@treadle/jvm', undefined],
  ['plugins/base/src/a.ts', '@treadle/maven', undefined],
  ['plugins/base/src/a.ts', '@treadle/plugin-archive', undefined],
  ['plugins/base/src/a.ts', 'picomatch', undefined],
  ['plugins/base/src/a.ts', '@treadle/cli', 'A plugin may'],
  ['plugins/base/src/a.ts', '@treadle/core/host', 'A plugin may'],
  ['plugins/base/src/a.ts', '@treadle/maven/import', 'A plugin may'],
  ['plugins/base/src/a.ts', '@treadle/plugin-archive/dist/zip.js', 'A plugin may'],
  ['plugins/base/src/a.ts', '@treadle/testkit', 'A plugin may'],
  ['plugins/base/src/a.ts', '../../../packages/engine/src/index.ts', 'A relative import'],
  ['plugins/base/src/a.ts', '../../archive/src/index.ts', 'A relative import'],
  ['plugins/base/src/a.ts', '../../../e2e/support/xml.ts', 'A relative import'],
  ['plugins/base/test/a.ts', '@treadle/testkit', undefined],
  ['plugins/base/test/a.ts', '../../../e2e/support/xml.ts', undefined],
  ['plugins/base/test/a.ts', '@treadle/engine', 'A plugin may'],
  ['plugins/base/test/a.ts', '../../../packages/testkit/test/support/a.ts', 'A relative import'],
  ['plugins/base/scripts/build.js', '../../../scripts/run.js', undefined],
  ['plugins/base/scripts/build.js', '../../../packages/cli/scripts/page.js', 'A relative import'],
  ['examples/demo/buildSrc/src/a.ts', '@treadle/jvm', undefined],
  ['examples/demo/buildSrc/src/a.ts', '@treadle/jvm/host', 'A plugin may'],
  ['examples/demo/buildSrc/src/a.ts', '../../../../packages/jvm/src/index.ts', 'A relative import'],
  ['examples/demo/src/index.ts', '@treadle/engine', 'A plugin may'],
  ['examples/demo/vitest.config.ts', '@treadle/testkit/vitest', undefined],
  ['packages/maven/src/a.ts', '@treadle/jvm/host', undefined],
  ['packages/maven/src/a.ts', '@treadle/cli/host', 'The JVM platform'],
  ['packages/jvm/src/a.ts', '@treadle/engine/system', 'The JVM platform'],
  ['packages/jvm/src/a.ts', '@treadle/core/host', 'The JVM platform'],
  ['packages/core/src/a.ts', 'node:path', undefined],
  ['packages/core/src/a.ts', 'node:fs', 'Core has no'],
  ['packages/core/src/a.ts', 'fs', 'Core has no'],
  ['packages/core/src/a.ts', 'node:fs/promises', 'Core has no'],
  ['packages/core/src/a.ts', 'node:child_process', 'Core has no'],
  ['packages/core/src/a.ts', 'picomatch', 'Core has no'],
  ['packages/core/src/a.ts', '@treadle/engine', 'Core has no'],
  ['packages/engine/src/a.ts', '@treadle/core/host', undefined],
  ['packages/engine/src/a.ts', '@treadle/plugin-base', 'The engine may import'],
  ['packages/engine/src/a.ts', './build/b.ts', undefined],
  ['packages/engine/src/build/a.ts', '../model/b.ts', undefined],
  ['packages/engine/src/files/a.ts', './deep/b.ts', undefined],
  ['packages/engine/src/files/a.ts', '../state/b.ts', 'A layer of the engine'],
  ['packages/engine/src/build/a.ts', '../index.ts', 'A layer of the engine'],
  ['packages/cli/src/a.ts', '../../engine/src/index.ts', 'A relative import'],
])('%s importing %s breaks the rule: %s', (file, specifier, rule) => {
  const expected = rule ? [expect.stringMatching(`^${rule}.*\n  ${file}:1: '${specifier}'$`)] : [];
  expect(check({ [file]: importing(specifier) })).toEqual(expected);
});

test('the engine names no plugin in a text', () => {
  expect(check({ 'packages/engine/src/model/a.ts': 'const hint = `Apply @treadle/plugin-${name}`;' })).toEqual([
    "The engine may not name a plugin:\n  packages/engine/src/model/a.ts:1: 'Apply @treadle/plugin-'",
  ]);
});

test('the engine has no folder that is not a layer', () => {
  expect(check({ 'packages/engine/src/utilities/a.ts': '' })).toEqual([expect.stringMatching(/are not: utilities\.$/)]);
});
