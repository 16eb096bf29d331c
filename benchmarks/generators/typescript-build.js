import { run } from '../system/commands.js';
import { json } from '../system/files.js';
import { workspaceManifest } from './npm-build.js';
import { projectTree } from './tree.js';

// Exact, so that the copies of all tools get the same compiler.
const TYPESCRIPT = '7.1.2';

const BASE_CONFIG = {
  compilerOptions: { target: 'es2023', module: 'nodenext', strict: true, declaration: true, types: [] },
};

const PACKAGE_CONFIG = {
  extends: '../../tsconfig.base.json',
  compilerOptions: { rootDir: 'src', outDir: 'dist' },
  include: ['src'],
};

/**
 * An npm workspace whose packages are compiled by `tsc`. All depend on the first, and on their parent in a tree.
 *
 * @param {string} name
 * @param {number} packageCount
 * @param {number} fileCount In each package.
 * @returns {import('../builds.js').Build}
 */
export function typescriptBuild(name, packageCount, fileCount) {
  const projects = projectTree(packageCount, 'packages');
  const indexes = Array.from({ length: fileCount }, (_, index) => index);
  return {
    name,
    kind: 'typescript',
    projects,
    editSite: { source: 'src/store0.ts', output: 'store0.js', literal: '"p0 store 0"' },
    *sources() {
      yield ['.gitignore', 'node_modules/\ndist/\nbuild/\n.turbo/\n.treadle/\n'];
      yield ['package.json', json({ ...workspaceManifest(name), devDependencies: { typescript: TYPESCRIPT } })];
      yield ['tsconfig.base.json', json(BASE_CONFIG)];
      for (const project of projects) {
        const { folder, parent } = project;
        const used = parent ? [...new Set([projects[0].name, parent])] : [];
        yield [`${folder}/package.json`, json(packageManifest(project.name, used))];
        yield [`${folder}/tsconfig.json`, json(PACKAGE_CONFIG)];
        yield [`${folder}/src/index.ts`, indexes.map((index) => `export * from "./store${index}.js";\n`).join('')];
        for (const index of indexes) yield [`${folder}/src/store${index}.ts`, storeSource(project.name, index, used)];
      }
    },
    install: (cwd) => run(['npm', 'install', '--no-audit', '--no-fund'], { cwd, env: process.env }),
  };
}

function packageManifest(name, used) {
  return {
    name: `@bench/${name}`,
    version: '1.0.0',
    private: true,
    type: 'module',
    exports: { types: './dist/index.d.ts', default: './dist/index.js' },
    scripts: { build: 'tsc' },
    dependencies: Object.fromEntries(used.map((other) => [`@bench/${other}`, '*'])),
  };
}

function storeSource(packageName, index, used) {
  const imports = used.map((other) => `import { Store${index} as ${other}Store } from "@bench/${other}";\n`);
  const method = (step) => `
  above${step}(limit: number): Entry${index}<T>[] {
    const found = [...this.#entries.values()].filter((entry) => entry.weight * ${step + 1} > limit);
    return found.sort((a, b) => a.weight - b.weight || a.key.localeCompare(b.key));
  }
`;
  return `${imports.join('')}
export interface Entry${index}<T> {
  readonly key: string;
  readonly weight: number;
  readonly value: T;
}

export class Store${index}<T> {
  readonly #entries = new Map<string, Entry${index}<T>>();

  describe(): string {
    return ["${packageName} store ${index}"${used.map((other) => `, new ${other}Store<T>().describe()`).join('')}].join(", ");
  }

  put(entry: Entry${index}<T>): this {
    this.#entries.set(entry.key, entry);
    return this;
  }
${Array.from({ length: 10 }, (_, step) => method(step)).join('')}}
`;
}
