import { expect, test } from 'vitest';
import { script, Workspace } from '../support/workspace.ts';

const PLATFORM = "import * as jvm from '@treadle/jvm'; import * as maven from '@treadle/maven';";
/** The first export of each. Two instances of a package would have no function in common. */
const SAMPLES =
  'export const samples = [jvm, maven].map((one) => Object.values(one).find((value) => typeof value === "function"));';

test('scripts, buildSrc and packages share one instance of the JVM platform, which nobody has installed', async () => {
  const build = new Workspace({
    'buildSrc/src/shared.ts': PLATFORM + SAMPLES,
    'node_modules/acme/package.json': '{ "name": "acme", "type": "module", "exports": "./index.js" }',
    'node_modules/acme/index.js': PLATFORM + SAMPLES,
    'build.treadle.ts': script(
      'console.log(JSON.stringify(samples.map((own, at) => [typeof own, own === shared[at], own === packaged[at]])));',
      `${PLATFORM} import { samples as shared } from '#buildSrc/shared'; import { samples as packaged } from 'acme'; ${SAMPLES}`,
    ),
  });
  const same = ['function', true, true];
  expect((await build.succeed('-q help')).stdout).toContain(JSON.stringify([same, same]));
});

test('the editor has the types of the public packages, and of no internal one', async () => {
  const build = new Workspace({
    'build.treadle.ts': script('console.log(jvm, maven);', PLATFORM),
    'buildSrc/src/wrong.ts': `${PLATFORM}\nconsole.log(jvm.noSuchTool);\nconsole.log(maven.noSuchModule);`,
  });
  const { stderr } = await build.fail('checkScripts');
  expect(stderr).toMatch(/'noSuchTool' does not exist.*'noSuchModule' does not exist.*have 2 type errors/s);

  const { paths } = JSON.parse(build.read('.treadle/tsconfig.json')).compilerOptions;
  const others = Object.keys(paths).filter((name) => !name.startsWith('@treadle/plugin-'));
  expect(others).toEqual(['@treadle/core', '@treadle/jvm', '@treadle/maven', '#buildSrc/*']);
});

test.each(['engine', 'daemon/client', 'script-loader'])('a script cannot import @treadle/%s', async (entry) => {
  const build = new Workspace({ 'build.treadle.ts': script('', `import '@treadle/${entry}';`) });
  const { stderr } = await build.fail('help');
  expect(stderr).toContain(`'@treadle/${entry.split('/')[0]}' is internal to Treadle`);
  expect(stderr).toContain('build.treadle.ts:1');
  expect(stderr).toContain('@treadle/core, @treadle/jvm, @treadle/maven');
});
