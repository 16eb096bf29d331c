import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Each is loaded on first use. Most builds need few of them, and configuring cannot wait for an `import()`. */
export const libraries = {
  exports: (): typeof import('resolve.exports') => require('resolve.exports'),
  glob: (): typeof import('tinyglobby') => require('tinyglobby'),
  jsonc: (): typeof import('jsonc-parser') => require('jsonc-parser'),
  picomatch: (): typeof import('picomatch') => require('picomatch'),
  satisfies: (): typeof import('semver').satisfies => require('semver/functions/satisfies'),
  validRange: (): typeof import('semver').validRange => require('semver/ranges/valid'),
  yaml: (): typeof import('js-yaml') => require('js-yaml'),
  packlist: (): ((tree: object, options: object) => Promise<string[]>) => require('npm-packlist'),
};
