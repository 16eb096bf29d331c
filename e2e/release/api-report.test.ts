import { expect, test } from 'vitest';
import { differences, writeReports } from '../../tools/api-report/compare.js';
import { apiReports } from '../../tools/api-report/report.js';
import { Workspace } from '../support/workspace.ts';

test('the API report notices a change to a type that is not exported, and an entry point that comes or goes', () => {
  const library = new Workspace({
    'package.json': JSON.stringify({ name: '@acme/shapes', type: 'module' }),
    'types/node/index.d.ts': '',
    'index.d.ts': "export { area } from './area.ts';\n",
    'area.d.ts':
      'interface Shape {\n    width: number;\n}\nexport declare function area(shape: Shape): number;\nexport {};\n',
    'same.d.ts': '/** One wording. */\nexport declare const same: 1;\n',
  });
  const report = (subpath) => {
    const exports = {
      '.': { types: './index.d.ts' },
      './same': { types: './same.d.ts' },
      [subpath]: { types: './same.d.ts' },
    };
    const shapes = { directory: library.root, manifest: { name: '@acme/shapes', exports } };
    return apiReports([shapes], library.path('types'));
  };
  writeReports(report('./old'), library.path('api'));

  library.edit('area.d.ts', 'width: number', 'width: string').edit('same.d.ts', 'One wording', 'Another');
  expect(differences(report('./new'), library.path('api'))).toEqual([
    'shapes.api.md\n-     width: number;\n+     width: string;',
    expect.stringMatching(/^shapes\.new\.api\.md\n.*\+ export const same: 1;/s),
    expect.stringMatching(/^shapes\.old\.api\.md\n.*- export const same: 1;/s),
  ]);
});
