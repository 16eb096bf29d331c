import { relative, resolve, sep } from 'node:path';
import { crossedBoundaries } from './boundaries.js';
import { importCycles } from './cycles.js';
import { readPackages } from './packages.js';

const IMPORTS_SHOWN = 3;

/** A text for each broken rule in the repository at `root`: in the packages in `folders`, or in all if there is none. */
export function checkImports(root, folders = []) {
  const packages = readPackages(root);
  const named = folders.map((folder) =>
    packageIn(relative(root, resolve(root, folder)).replaceAll(sep, '/'), packages),
  );
  const chosen = named.length > 0 ? named : packages;
  return [...importCycles(packages, chosen), ...chosen.flatMap(crossedBoundaries)].map(describe);
}

function packageIn(folder, packages) {
  const found = packages.find((each) => each.folder === folder);
  if (found) return found;
  throw new Error(`'${folder}' is no package. The packages are ${packages.map((each) => each.folder).join(', ')}.`);
}

function describe({ message, steps = [], imports = [] }) {
  const stepLines = steps.flatMap((step) => [
    `  ${step.from} -> ${step.to}`,
    ...step.imports.slice(0, IMPORTS_SHOWN).map((each) => `    ${placeOf(each)}`),
    ...(step.imports.length > IMPORTS_SHOWN ? [`    and ${step.imports.length - IMPORTS_SHOWN} more`] : []),
  ]);
  return [message, ...stepLines, ...imports.map((each) => `  ${placeOf(each)}`)].join('\n');
}

const placeOf = ({ file, line, specifier }) => `${file}:${line}: '${specifier}'`;
