import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readJava } from './read-java.js';
import { readScript } from './read-script.js';

const GROUPS = ['packages', 'plugins', 'examples'];
/** Outside `src`, folders of these names hold what a build wrote. */
const OUTPUTS = ['build', 'dist', 'jars', 'target'];

/**
 * Each package and example with what its files import. Paths are relative to `root`, with forward slashes.
 * An import has `role` (of the importing file), `owner` (the package that it leads to, if that is one of these),
 * and `target` (the file that it leads to, if it is relative).
 */
export function readPackages(root) {
  const packages = GROUPS.filter((group) => existsSync(join(root, group))).flatMap((group) =>
    entriesOf(root, group)
      .filter((entry) => entry.isDirectory())
      .map((entry) => ({ group, folder: `${group}/${entry.name}`, name: nameOf(join(root, group, entry.name)) })),
  );
  for (const each of packages) Object.assign(each, contentOf(root, each.folder, packages));
  return packages;
}

function nameOf(directory) {
  const manifest = join(directory, 'package.json');
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).name : undefined;
}

function contentOf(root, folder, packages) {
  const files = filesIn(root, folder);
  const textOf = (file) => readFileSync(join(root, file), 'utf8');
  const roleOf = (file) => roleIn(posix.relative(folder, file));
  const scripts = files
    .filter((file) => /\.([cm]?[jt]s|[jt]sx)$/.test(file))
    .map((file) => readScript(file, textOf(file)));
  const imports = scripts
    .flatMap((script) => script.imports)
    .map((each) => ({ ...each, role: roleOf(each.file), ...destinationOf(each, files, packages) }));
  const texts = scripts.flatMap((script) => script.texts).filter(({ file }) => roleOf(file) === 'source');
  const java = files
    .filter((file) => file.endsWith('.java') && roleOf(file) === 'source')
    .map((file) => readJava(file, textOf(file)));
  return { files, imports, texts, java };
}

function entriesOf(root, folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function filesIn(root, folder) {
  return entriesOf(root, folder).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return path;
    return OUTPUTS.includes(entry.name) && !folder.split('/').includes('src') ? [] : filesIn(root, path);
  });
}

/** What a file is to its package: `source`, `test`, or `tooling` that builds the package. */
function roleIn(path) {
  if (path.startsWith('scripts/')) return 'tooling';
  const isTest = /^(buildSrc\/)?test\/|(^|\/)src\/test\/java\/|^vitest\.config\.|\.test\.\w+$/.test(path);
  return isTest ? 'test' : 'source';
}

function destinationOf({ file, specifier }, files, packages) {
  if (!specifier.startsWith('.')) {
    return { owner: packages.find(({ name }) => name && (specifier === name || specifier.startsWith(`${name}/`))) };
  }
  const path = posix.join(posix.dirname(file), specifier);
  const candidates = [path, path.replace(/js$/, 'ts'), path.replace(/js$/, 'tsx'), `${path}.js`, `${path}.ts`];
  const target = candidates.find((candidate) => files.includes(candidate)) ?? path;
  return { target, owner: packages.find(({ folder }) => `${target}/`.startsWith(`${folder}/`)) };
}
