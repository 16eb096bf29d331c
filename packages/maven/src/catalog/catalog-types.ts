import { moduleKey } from '../coordinates/dependency.ts';
import { describeRequest } from '../versions/request.ts';
import type { Catalog } from './parse-catalog.ts';

/** Declarations that give `VersionCatalog` the entries of one catalog, for editors and type checks. */
export function catalogTypes(catalog: Catalog): string {
  function membersBelow(prefix: string, indent: string): string[] {
    const paths = [...catalog.keys()].filter((path) => path.startsWith(prefix));
    const names = new Set(paths.map((path) => path.slice(prefix.length).split('.')[0] as string));
    return [...names].flatMap((name) => {
      const path = prefix + name;
      const value = catalog.get(path);
      const own = value && (value.version ? 'Provider<string>' : 'CatalogEntry');
      const below = membersBelow(`${path}.`, `${indent}  `);
      const type = [own, below.length > 0 && ['{', ...below, `${indent}}`].join('\n')].filter(Boolean).join(' & ');
      const texts = value?.modules?.map((module) =>
        [moduleKey(module), describeRequest(module)].filter(Boolean).join(':'),
      );
      const text = value?.version ? describeRequest(value.version) : texts?.join(', ');
      const comment = text ? [`${indent}/** ${text.replaceAll('*/', '* /')} */`] : [];
      return [...comment, `${indent}readonly ${JSON.stringify(name)}: ${type};`];
    });
  }
  return `// Treadle writes this file from libs.versions.toml.
import type { Provider } from '@treadle/core';
import type { CatalogEntry } from '@treadle/plugin-java-library';

declare module '@treadle/plugin-java-library' {
  interface VersionCatalog {
${membersBelow('', '    ').join('\n')}
  }
}
`;
}
