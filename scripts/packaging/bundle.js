import { cpSync, existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stagePackage, writeManifest } from './stage.js';
import { isTreadlePackage, readManifest } from './workspace.js';

/**
 * Copies all that the package in `directory` depends on into `target/node_modules`, at the versions of the lock file.
 * Returns the ranges of the dependencies for which `isLeftOut(name, folder)` holds, by name.
 */
export function bundleDependencies(directory, target, isLeftOut = () => false) {
  const sourceAt = new Map();
  const leftOut = {};
  const queue = [{ source: directory, ancestors: [target] }];
  for (const { source: dependent, ancestors } of queue) {
    for (const { name, range, source } of installedDependenciesOf(dependent)) {
      if (isLeftOut(name, source)) {
        leftOut[name] = range;
        if (ancestors.length > 1) forgetDependency(ancestors.at(-1), name);
        continue;
      }
      // The first version of a name goes to the top. Another goes below the package that wants it.
      const places = ancestors.map((folder) => join(folder, 'node_modules', name));
      const visible = places.findLast((place) => sourceAt.has(place));
      if (sourceAt.get(visible) === source) continue;
      const place = visible ? places.at(-1) : places[0];
      sourceAt.set(place, source);

      if (isTreadlePackage(name)) stagePackage(source, place);
      else cpSync(source, place, { recursive: true, filter: (path) => path !== join(source, 'node_modules') });
      queue.push({ source, ancestors: visible ? [...ancestors, place] : [target, place] });
    }
  }
  return leftOut;
}

/** Such a library has one optional dependency for each platform, of which only this machine's is installed. */
export function differsByPlatform(directory) {
  const folders = [
    directory,
    ...installedDependenciesOf(directory).flatMap((one) => (one.isOptional ? one.source : [])),
  ];
  return folders.map(readManifest).some(({ os, cpu }) => os || cpu);
}

function installedDependenciesOf(directory) {
  const { dependencies, optionalDependencies = {} } = readManifest(directory);
  return Object.entries({ ...dependencies, ...optionalDependencies }).flatMap(([name, range]) => {
    const [source, isOptional] = [findInstalled(name, directory), name in optionalDependencies];
    if (source) return { name, range, source, isOptional };
    if (isOptional) return [];
    throw new Error(`'${directory}' needs ${name}, which is not installed. Run 'npm run build'.`);
  });
}

/** npm takes what a bundled package depends on to be in the bundle, and would not install it. */
function forgetDependency(directory, name) {
  const manifest = readManifest(directory);
  delete manifest.dependencies?.[name];
  delete manifest.optionalDependencies?.[name];
  writeManifest(directory, manifest);
}

function findInstalled(name, directory) {
  const candidate = join(directory, 'node_modules', name);
  if (existsSync(candidate)) return realpathSync(candidate);
  return dirname(directory) === directory ? undefined : findInstalled(name, dirname(directory));
}
