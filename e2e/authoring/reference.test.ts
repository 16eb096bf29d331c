import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { REPOSITORY } from '../support/workspace.ts';

/** Each export is a promise for ever, so raising this is a decision. */
const MOST_EXPORTS_OF_CORE = 100;

const read = (...path) => fs.readFileSync(join(...path), 'utf8').replaceAll('\r\n', '\n');
const manifestOf = (folder) => JSON.parse(read(REPOSITORY, folder, 'package.json'));
const sections = read(REPOSITORY, 'docs/api.md').split(/^## /m);

const tablesIn = (text, heading) => text.split('\n\n').filter((block) => heading.test(block));

/** The names in the first column, without their arguments and members. */
const namesIn = (table) => [...table.matchAll(/^\| (`[^|]*)\|/gm)].flatMap(([, cell]) => cell.match(/(?<=`)\w+/g));

const folderOf = (name) => name.replace('@treadle/plugin-', 'plugins/').replace('@treadle/', 'packages/');

/** The text of the file that declares each export, by its name. */
function exportsOf(folder) {
  const index = join(REPOSITORY, folder, 'src/index.ts');
  const lists = [...read(index).matchAll(/^export (?:type )?\{([^}]*)\} from '(.*)';/gm)];
  expect(lists, 'The index may only list names from other files.').toHaveLength(read(index).match(/^export /gm).length);
  return new Map(
    lists.flatMap(([, names, file]) =>
      names
        .match(/\w+(?=\s*(,|$))/g)
        .map((name) => [name, file.startsWith('.') ? read(dirname(index), file) : exportsOf(folderOf(file)).get(name)]),
    ),
  );
}

const plugins = fs
  .readdirSync(join(REPOSITORY, 'plugins'))
  .map((name) => `plugins/${name}`)
  .filter((folder) => fs.existsSync(join(REPOSITORY, folder, 'package.json')));

describe.each(['packages/core', 'packages/jvm', 'packages/maven', 'packages/testkit', ...plugins])('%s', (folder) => {
  test('every export has a doc comment', () => {
    const isDocumented = ([name, source]) =>
      new RegExp(String.raw`\*/\n((@\w+|// biome-ignore .*)\n)*export (abstract |async )?\w+ ${name}\b`).test(source);
    expect([...exportsOf(folder)].filter((entry) => !isDocumented(entry)).map(([name]) => name)).toEqual([]);
  });

  test('docs/api.md lists exactly its exports', () => {
    const section = sections.find((text) => text.startsWith(`\`${manifestOf(folder).name}\`\n`)) ?? '';
    const listed = tablesIn(section, /^\| Export /).flatMap(namesIn);
    expect(listed.sort()).toEqual([...exportsOf(folder).keys()].sort());
  });
});

test.each(['Project', 'BuildContext', 'DefaultTask', 'FileNormalizer', 'ServiceDefinition', 'ExecOptions'])(
  'docs/api.md explains exactly the members of %s',
  (name) => {
    const declaration = new RegExp(String.raw`^export \w+ ${name}\b.*?^\}`, 'ms');
    const [body] = declaration.exec(read(REPOSITORY, 'api/core.api.md'));
    const members = new Set(body.match(/(?<=^ {4}(readonly |get )?)(?!constructor)\w+(?=[?:(<])/gm));
    const listed = tablesIn(sections.join(''), new RegExp(`^\\| On (a )?\`${name}\``)).flatMap(namesIn);
    expect(listed.sort()).toEqual([...members].sort());
  },
);

test('core stays small, and needs no other package', () => {
  expect(exportsOf('packages/core').size).toBeLessThanOrEqual(MOST_EXPORTS_OF_CORE);
  const { dependencies, peerDependencies, optionalDependencies } = manifestOf('packages/core');
  expect({ ...dependencies, ...peerDependencies, ...optionalDependencies }).toEqual({});
});
