import { pathToFileURL } from 'node:url';
import { object, quoted } from '../../scripts/code.ts';
import { findModule, type Module } from '../model/module.ts';

/** Treadle asks a repository for every kind of version, so one that has only snapshots is kept only if they are used. */
export function translateRepositories(module: Module, all: readonly Module[]): void {
  const { repositories, dependencies, resolved = [], boms } = module.pom;
  const needed = [...[...dependencies, ...resolved].map(({ dependency }) => dependency), ...boms];
  const usesSnapshots = needed.some((one) => one.version?.endsWith('-SNAPSHOT') && !findModule(all, one));
  const add = module.script.in('dependencies');
  const usable = repositories.filter(({ id, url, hasReleases }) => {
    if (!hasReleases && !usesSnapshots) return false;
    const obstacle = url && obstacleIn(url);
    if (obstacle) module.leaveOut(`The repository '${id}'. ${obstacle}`);
    return !obstacle;
  });

  for (const { id, url } of usable) {
    const folder = url?.startsWith('file:') ? module.absolute(pathOf(url)) : undefined;
    module.repositories.push({ id, url: folder ? `${pathToFileURL(folder).href}/` : url });
    if (usable.every((one) => !one.url)) continue;
    const extras = { kind: 'ordered' } as const;
    if (folder) add('java.repositories.maven', [quoted(module.relative(folder))], extras);
    else if (url) add('java.repositories.maven', [quoted(url), object([['id', quoted(id)]])], extras);
    else add('java.repositories.central', [], extras);
  }
}

function obstacleIn(url: string): string | undefined {
  if (url.includes('${')) return 'Its address has an expression that the POM gives no value.';
  if (url.startsWith('file:')) return undefined;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) return 'Its address is not an https:, http: or file: URL.';
  return /^[^/]*\/\/[^/]*@/.test(url) ? 'Its address holds credentials. Move them to settings.xml.' : undefined;
}

/** POMs write a plain path after `file:`, as often as a proper URL. */
function pathOf(url: string): string {
  const path = url.replace(/^file:(\/\/)?/, '').replace(/^\/(?=[A-Za-z]:)/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
