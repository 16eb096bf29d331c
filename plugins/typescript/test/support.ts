import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { typescript, typescriptWorkspace } from '@treadle/plugin-typescript';
import { diskBuild } from '@treadle/testkit';

const require = createRequire(import.meta.url);

export const OPTIONS = {
  module: 'nodenext',
  target: 'es2022',
  lib: ['es5'],
  types: [],
  strict: true,
  skipLibCheck: true,
};

/** Objects become JSON. */
export const asFiles = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, value]) => [name, value.constructor === Object ? JSON.stringify(value) : value]),
  );

export function tsconfig(options = {}, rest = {}) {
  return {
    compilerOptions: { ...OPTIONS, rootDir: 'src', outDir: 'dist', declaration: true, ...options },
    include: ['src'],
    ...rest,
  };
}

export function link(build, name, target) {
  fs.mkdirSync(dirname(build.path(name)), { recursive: true });
  fs.symlinkSync(target, build.path(name), 'junction');
  return build;
}

/** Gives the build a tool of this repository's. */
export function withTool(build, name, source = name) {
  return link(build, `node_modules/${name}`, dirname(require.resolve(`${source}/package.json`)));
}

export function onePackage(files = {}, configure = () => {}, compiler = 'typescript') {
  const build = diskBuild((project) => configure(project.apply(typescript), project));
  build.write(
    asFiles({
      'package.json': { name: 'one', version: '1.0.0', type: 'module' },
      'tsconfig.json': tsconfig(),
      ...files,
    }),
  );
  return compiler ? withTool(build, 'typescript', compiler) : build;
}

/** An npm workspace with its links in place. Each package is `{ manifest, ...files }`. */
export function workspace(packages, options = {}, scripts = {}) {
  const build = diskBuild(
    { '.': () => {}, ...scripts },
    { settings: { plugins: [typescriptWorkspace({ install: false, ...options })] } },
  );
  build.write(asFiles({ 'package.json': { private: true, workspaces: ['packages/*'] } }));
  for (const [name, { manifest, ...files }] of Object.entries(packages)) {
    const all = {
      'package.json': { name, version: '1.0.0', type: 'module', exports: './dist/index.js', ...manifest },
      'tsconfig.json': tsconfig(),
      ...files,
    };
    build.write(
      asFiles(Object.fromEntries(Object.entries(all).map(([path, value]) => [`packages/${name}/${path}`, value]))),
    );
    link(build, `node_modules/${name}`, `../packages/${name}`);
  }
  return withTool(build, 'typescript');
}

/** The outcome of one kind of task, by the name of its project. */
export function outcomesOf({ outcomes }, task) {
  const found = Object.entries(outcomes).filter(([path]) => path.endsWith(`:${task}`));
  return Object.fromEntries(found.map(([path, outcome]) => [path.split(':').at(-2), outcome]));
}

export const outcome = async (build, task, flags = '') =>
  (await build.run(`${task} ${flags}`.trim())).task(task).outcome;
