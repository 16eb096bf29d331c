import { typescriptWorkspace } from '@treadle/plugin-typescript';
import { diskBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { asFiles, outcomesOf, workspace } from './support.ts';

const START = { deep: 'one', nested: 'one', aliased: 'one', onlyB: 'one', devOfA: 'one', tool: 'one', host: 'one' };

// a needs top, which needs deep and an alias. b needs a, and another version of deep. c needs nothing.
const npmLock = ({ deep, nested, aliased, onlyB, devOfA, tool, host }) => ({
  'package-lock.json': {
    lockfileVersion: 3,
    packages: {
      '': { devDependencies: { tool: '1' } },
      a: { dependencies: { top: '1' }, devDependencies: { dev: '1' } },
      b: { dependencies: { a: '*', deep: '2' } },
      c: {},
      'node_modules/a': { link: true, resolved: 'a' },
      'node_modules/top': {
        version: '1.0.0',
        resolved: `https://${host}.invalid/top/-/top.tgz`,
        dependencies: { deep: '1', alias: '1' },
      },
      'node_modules/deep': { version: '2.0.0', integrity: onlyB },
      'node_modules/top/node_modules/deep': {
        version: '1.0.0',
        integrity: deep,
        optionalDependencies: { nested: '1', absent: '1' },
      },
      'node_modules/nested': { version: '1.0.0', integrity: nested, peerDependencies: { top: '1' } },
      'node_modules/alias': { name: 'real', version: '1.0.0', integrity: aliased },
      'node_modules/dev': { version: '1.0.0', integrity: devOfA },
      'node_modules/tool': { version: '1.0.0', integrity: tool },
    },
  },
});

const pnpmLock = ({ deep, nested, aliased, onlyB, devOfA, tool, host }) => ({
  'pnpm-workspace.yaml': 'packages: ["*"]',
  'pnpm-lock.yaml': `---
lockfileVersion: '9.0'
importers: { .: { packageManagerDependencies: {} } }
---
lockfileVersion: '9.0'
importers:
  .: { devDependencies: { tool: { version: 1.0.0 } } }
  a: { dependencies: { top: { version: 1.0.0 } }, devDependencies: { dev: { version: 1.0.0 } } }
  b: { dependencies: { a: { version: "link:../a" }, deep: { version: 2.0.0 } } }
  c: {}
packages:
  top@1.0.0: { resolution: { integrity: x, tarball: ${host} } }
  deep@1.0.0: { resolution: { integrity: ${deep} } }
  deep@2.0.0: { resolution: { integrity: ${onlyB} } }
  nested@1.0.0: { resolution: { integrity: ${nested} } }
  real@1.0.0: { resolution: { integrity: ${aliased} } }
  dev@1.0.0: { resolution: { integrity: ${devOfA} } }
  tool@1.0.0: { resolution: { integrity: ${tool} } }
snapshots:
  top@1.0.0: { dependencies: { deep: 1.0.0, alias: real@1.0.0 } }
  deep@1.0.0: { optionalDependencies: { nested: 1.0.0(top@1.0.0) } }
  deep@2.0.0: {}
  nested@1.0.0(top@1.0.0): { dependencies: { top: 1.0.0 } }
  real@1.0.0: {}
  dev@1.0.0: {}
  tool@1.0.0: {}
`,
});

function setUp(files) {
  const each = (ts) => ts.script('work', { inputs: [], outputs: [] });
  const manifest = { scripts: { work: 'echo' } };
  return diskBuild(() => {}, { settings: { plugins: [typescriptWorkspace({ each, install: false })] } }).write(
    asFiles({
      'package.json': { workspaces: ['*'] },
      'a/package.json': { ...manifest, name: 'a' },
      'b/package.json': { ...manifest, dependencies: { a: '*' } },
      'c/package.json': manifest,
      ...files,
    }),
  );
}

async function rerun(build) {
  const outcomes = Object.entries(outcomesOf(await build.run('work'), 'work'));
  return outcomes
    .flatMap(([name, outcome]) => (outcome === 'up-to-date' ? [] : name))
    .sort()
    .join('');
}

test.each([
  ['npm', npmLock],
  ['pnpm', pnpmLock],
])("a change in %s's lock file reruns the packages that it reaches", async (_, lockOf) => {
  const state = { ...START };
  const build = setUp(lockOf(state));
  await build.run('work');
  const seen = {};
  for (const name of Object.keys(state)) {
    state[name] = 'two';
    seen[name] = await rerun(build.write(asFiles(lockOf(state))));
  }
  expect(seen).toEqual({ deep: 'ab', nested: 'ab', aliased: 'ab', onlyB: 'b', devOfA: 'ab', tool: 'abc', host: '' });
});

test("the root's packages, a dependency's devDependencies and patches count for tsc and esbuild too", async () => {
  const each = (ts) => ts.tasks.bundle.configure((task) => task.entryPoints.from('src/a.ts'));
  const build = workspace({ a: {}, b: { manifest: { dependencies: { a: '*' } }, 'src/a.ts': 'export {};' } }, { each });
  const lock = (tool, dev) => ({
    'package-lock.json': {
      packages: {
        '': { devDependencies: { tool: '1' } },
        'packages/a': { devDependencies: { dev: '1' } },
        'node_modules/tool': { version: tool },
        'node_modules/dev': { version: dev },
      },
    },
  });
  for (const edit of [lock('1', '1'), lock('2', '1'), lock('2', '2'), { 'patches/tool+2.patch': '' }]) {
    const { outcomes } = await build.write(asFiles(edit)).run(':packages:b:bundle');
    expect(outcomes).toMatchObject({ ':packages:b:compileTypeScript': 'executed', ':packages:b:bundle': 'executed' });
  }
});

test.each([
  ['yarn.lock', '# yarn lockfile v1\n'],
  ['package-lock.json', '{ "lockfileVersion": 1 }'],
  ['pnpm-lock.yaml', "lockfileVersion: '6.0'\n"],
])('all of a %s counts, if its format is not understood', async (name, text) => {
  const build = setUp({ [name]: text });
  await build.run('work');
  expect(await rerun(build)).toBe('');
  expect(await rerun(build.write({ [name]: `${text}\n` }))).toBe('abc');
});

test('a merge conflict in a lock file is named', async () => {
  const build = setUp({ 'package-lock.json': '{\n<<<<<<< HEAD\n}' });
  expect((await build.runAndFail('work')).problems[0]).toMatchObject({
    location: { file: build.path('package-lock.json'), line: 2 },
    hint: 'Resolve the merge conflict in it.',
  });
});
