import { cyclesIn } from './graph.js';

/** The cycles that touch the `chosen` packages. Tests and the scripts that build a package are no part of it here. */
export function importCycles(packages, chosen) {
  const isChosen = (step) => chosen.some(({ folder }) => folder === step.from);
  return [
    ...violations('packages', packages.flatMap(linksToPackages)).filter(({ steps }) => steps.some(isChosen)),
    ...chosen.flatMap((each) => [
      ...violations('folders', linksAmongFolders(each)),
      ...violations('files, at run time', linksAtRunTime(each)),
      ...violations('Java packages', linksAmongJavaPackages(each)),
    ]),
  ];
}

function violations(what, links) {
  return cyclesIn(links).map((steps) => ({ message: `A cycle among ${what}:`, steps }));
}

function linksToPackages({ folder, imports }) {
  return imports
    .filter(({ role, owner }) => role === 'source' && owner)
    .map((cause) => ({ from: folder, to: cause.owner.folder, cause }));
}

function importsWithin({ imports, files }) {
  return imports.filter(({ role, target }) => role === 'source' && files.includes(target));
}

function linksAtRunTime(owner) {
  return importsWithin(owner)
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .map((cause) => ({ from: cause.file, to: cause.target, cause }));
}

/**
 * An import links the two parts of the deepest folder that holds both files. A part is a subfolder with all below it,
 * or the folder's own files together. An entry, which nothing in the package imports, belongs to no part.
 */
function linksAmongFolders(owner) {
  const imports = importsWithin(owner);
  const imported = new Set(imports.map(({ target }) => target));
  return imports
    .filter(({ file }) => imported.has(file))
    .map((cause) => {
      const [from, to] = [cause.file, cause.target].map((file) => [...file.split('/').slice(0, -1), '*']);
      const fork = from.findIndex((name, depth) => name !== to[depth]);
      return { from: from.slice(0, fork + 1).join('/'), to: to.slice(0, fork + 1).join('/'), cause };
    });
}

function linksAmongJavaPackages({ java }) {
  const longestFirst = [...new Set(java.map(({ packageName }) => packageName))].sort((a, b) => b.length - a.length);
  return java.flatMap(({ packageName, names }) =>
    names.flatMap((cause) => {
      const to = longestFirst.find((name) => `${cause.specifier}.`.startsWith(`${name}.`));
      return to ? { from: packageName, to, cause } : [];
    }),
  );
}
