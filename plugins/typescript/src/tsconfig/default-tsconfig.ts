import type { PackageManifest } from '../npm/manifest.ts';

const TSC_WITH_PROJECT = /(?:^|&&\s*)tsc\s+(?:-p|--project|-b|--build)\s+([\w./-]+\.json)\s*(?:$|&&)/;

/** Many packages keep `tsconfig.json` for the editor, and name another in their `build` script. */
export function defaultTsConfig({ scripts }: PackageManifest): string {
  const named = TSC_WITH_PROJECT.exec(String(scripts?.build))?.[1];
  return named && !named.startsWith('..') ? named : 'tsconfig.json';
}
