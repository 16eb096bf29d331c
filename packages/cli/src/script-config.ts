// The file that users commit only points at a generated one, which has the paths of this machine.

import { dirname, join, sep } from 'node:path';
import { STATE_FOLDER } from '@treadle/core/host';
import { attempt } from '@treadle/engine/system';
import type { PackageFinder } from '@treadle/script-loader';
import { readText, replaceFile, toJson } from './files.ts';
import { CLI_DIRECTORY } from './installation/cli-package.ts';

export const GENERATED_CONFIG = `./${STATE_FOLDER}/tsconfig.json`;

export const ROOT_CONFIG = `{
  // Types for the build scripts. A build writes that file, and so does 'treadle editor'.
  "extends": "${GENERATED_CONFIG}"
}
`;

/** How the build's own tsconfig.json uses the generated one, if it does. */
export function useOfScriptConfig(root: string): 'extends' | 'references' | undefined {
  const text = readText(join(root, 'tsconfig.json')) ?? '';
  if (/"extends"\s*:\s*(\[[^\]]*)?"\.\/\.treadle\/tsconfig(\.json)?"/.test(text)) return 'extends';
  return /"path"\s*:\s*"(\.\/)?\.treadle[/"]/.test(text) ? 'references' : undefined;
}

/** Keeps the generated file current in a build that uses it. It is a convenience, which never fails a build. */
export function refreshScriptConfig(packages: PackageFinder, root: string): void {
  // The checkout may be read-only.
  attempt(() => useOfScriptConfig(root) && writeScriptConfig(packages, root));
}

/** Tells TypeScript to resolve imports as the script loader does. */
export function writeScriptConfig(packages: PackageFinder, root: string): void {
  const portable = (path: string): string => path.replaceAll(sep, '/');
  const bundled = packages.bundled('public').filter((name) => name === '@treadle/core' || !packages.find(name, root));
  const types = bundled.map((name) => [
    name,
    [portable(join(packages.findBundled(name) as string, 'dist', 'index.d.ts'))],
  ]);
  const text = toJson({
    compilerOptions: {
      target: 'es2023',
      lib: ['es2023', 'esnext.decorators'],
      module: 'preserve',
      moduleResolution: 'bundler',
      customConditions: ['node'],
      strict: true,
      isolatedModules: true,
      allowImportingTsExtensions: true,
      allowJs: true,
      skipLibCheck: true,
      noEmit: true,
      types: ['node'],
      typeRoots: [portable(dirname(packages.find('@types/node', CLI_DIRECTORY) as string))],
      paths: { ...Object.fromEntries(types), '#buildSrc/*': ['../buildSrc/src/*'] },
    },
    // Plugins put types of their own beside this file, such as those of the version catalog.
    include: ['../**/*.treadle.ts', '../buildSrc/src', './*.d.ts'],
    exclude: ['../**/node_modules', '../**/build/**/*.treadle.ts'],
  });
  const file = join(root, GENERATED_CONFIG);
  if (readText(file) !== text) replaceFile(file, text);
}
