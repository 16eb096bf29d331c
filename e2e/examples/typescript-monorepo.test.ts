import { expect, test } from 'vitest';
import { commitAll } from '../support/git.ts';
import { Workspace } from '../support/workspace.ts';

test('the workspace installs, builds, tests and packs, and then does only what an edit calls for', async () => {
  const build = Workspace.example('typescript-monorepo').write({
    'README.md': '',
    '.gitignore': 'node_modules\ndist\nbuild\n.treadle\n',
  });
  const git = commitAll(build);
  await build.succeed('build');
  expect(git('diff', '--name-only')).toBe('');
  expect(build.read('packages/money/build/test-results/test/TEST-money.xml')).toContain('always shows two decimals');
  expect(build.read('packages/invoice/build/test-results/test/TEST-invoice.xml')).toContain('adds up the lines');
  const packed = build.tool('tar', ['-tzf', 'packages/invoice/build/distributions/shop-invoice-1.0.0.tgz']);
  expect(packed.trim().split('\n').sort()).toEqual([
    'package/dist/index.d.ts',
    'package/dist/index.js',
    'package/package.json',
  ]);
  expect(build.tool(process.execPath, ['apps/cli/build/bundle/main.js', '3x250'])).toBe('Total: €7.50\n');

  const affectedBy = async (file) => {
    const { stdout } = await build
      .write({ [file]: `${build.read(file)}\n` })
      .succeed('build --affected main --why --dry-run');
    git('checkout', '--', file);
    return [...stdout.matchAll(/':\w+:(\w+)' is affected/g)].map(([, name]) => name);
  };
  expect(await affectedBy('README.md')).toEqual([]);
  build.write({ 'packages/invoice/NEW.md': '' });
  expect(await affectedBy('packages/invoice/src/index.ts')).toEqual(['cli', 'invoice']);
  build.remove('packages/invoice/NEW.md');
  expect(await affectedBy('tsconfig.base.json')).toEqual(['cli', 'invoice', 'money']);
  expect(await affectedBy('package-lock.json')).toEqual(['cli', 'invoice', 'money']);

  // Imports that leave a package, and that no build has seen yet.
  build.write({
    'shared/rates.ts': "export * from './rates/eu.js';",
    'shared/rates/eu.ts': '',
    'shared/aliased.ts': '',
    'shared/unused.ts': '',
    'apps/cli/src/extra.ts': "import '../../../shared/rates.ts';",
    'packages/invoice/src/extra.ts': "import '#shared/aliased';",
    'packages/invoice/tsconfig.json': JSON.stringify({
      extends: '../../tsconfig.base.json',
      compilerOptions: { paths: { '#shared/*': ['../../shared/*'] } },
    }),
  });
  git('add', '.');
  git('commit', '--quiet', '--message=Share');
  expect(await affectedBy('shared/rates/eu.ts')).toEqual(['cli']);
  expect(await affectedBy('shared/aliased.ts')).toEqual(['cli', 'invoice']);
  expect(await affectedBy('shared/unused.ts')).toEqual([]);
  git('reset', '--quiet', '--hard', 'HEAD~');

  const { tasks } = await build.edit('packages/money/src/index.ts', 'cents / 100', 'cents * 0.01').succeed('build');
  expect(tasks).toMatchObject({
    ':installPackages': 'UP-TO-DATE',
    ':packages:money:compileTypeScript': 'executed',
    ':packages:invoice:compileTypeScript': 'UP-TO-DATE',
    ':packages:invoice:test': 'executed',
    ':apps:cli:bundle': 'executed',
  });
});
