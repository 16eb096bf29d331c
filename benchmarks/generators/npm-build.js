import { json } from '../system/files.js';
import { projectTree } from './tree.js';

/** What every tool runs in each package, and the files that it reads and writes there. */
export const BUNDLE = { command: ['node', 'bundle.js'], inputs: ['src/**', 'bundle.js'], output: 'dist/bundle.js' };

const BUNDLE_SCRIPT = `import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const modules = readdirSync('src').sort().map((name) => readFileSync(join('src', name), 'utf8'));
mkdirSync('dist', { recursive: true });
writeFileSync('${BUNDLE.output}', modules.join(''));
`;

/**
 * @param {string} name
 * @param {number} packageCount
 * @param {number} fileCount In each package.
 * @returns {import('../builds.js').Build}
 */
export function npmBuild(name, packageCount, fileCount) {
  const projects = projectTree(packageCount, 'packages');
  return {
    name,
    kind: 'npm',
    projects,
    *sources() {
      yield ['.gitignore', 'node_modules/\ndist/\n.turbo/\n.wireit/\n.treadle/\n'];
      yield ['package.json', json(workspaceManifest(name))];
      yield ['package-lock.json', json(lockFile(name, projects))];
      for (const project of projects) {
        yield [`${project.folder}/package.json`, json(packageManifest(project))];
        yield [`${project.folder}/bundle.js`, BUNDLE_SCRIPT];
        for (let index = 0; index < fileCount; index++) {
          yield [`${project.folder}/src/module${index}.js`, moduleSource(project.name, index)];
        }
      }
    },
  };
}

/** @param {string} name */
export function workspaceManifest(name) {
  // Turborepo insists on a package manager with a version, but runs the npm on the PATH.
  return { name, private: true, packageManager: 'npm@10.0.0', workspaces: ['packages/*'] };
}

/** @param {import('./tree.js').Project} project */
export function packageManifest({ name, parent }) {
  return {
    name,
    version: '1.0.0',
    private: true,
    type: 'module',
    scripts: { build: BUNDLE.command.join(' ') },
    dependencies: parent ? { [parent]: '*' } : {},
  };
}

function lockFile(name, projects) {
  const packages = { '': { name, workspaces: workspaceManifest(name).workspaces } };
  for (const project of projects) {
    const { version, dependencies } = packageManifest(project);
    packages[`node_modules/${project.name}`] = { resolved: project.folder, link: true };
    packages[project.folder] = { version, dependencies };
  }
  return { name, lockfileVersion: 3, requires: true, packages };
}

function moduleSource(packageName, index) {
  const scale = (step) =>
    `export function ${packageName}Scale${index}By${step}(value) {\n  return value * ${step};\n}\n`;
  return Array.from({ length: 10 }, (_, step) => scale(step)).join('\n');
}
