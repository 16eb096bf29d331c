import type { DependencyNode } from '@treadle/plugin-base';
import { isData } from '../support/data-files.ts';

export function splitName(full: string): Pick<DependencyNode, 'group' | 'name'> {
  const [, group, name = full] = /^(@[^/]+)\/(.+)$/s.exec(full) ?? [];
  return { group, name };
}

/** Old packages have an object with a `type`, or a list of them, in place of an SPDX expression. */
export function licensesOf(declared: unknown): DependencyNode['licenses'] {
  const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
  return [declared]
    .flat()
    .map((license) =>
      isData(license) ? { name: text(license.type), url: text(license.url) } : { name: text(license) },
    )
    .filter(({ name }) => name);
}

/** Reads the form `sha512-<base64>`, of which there may be several. */
export function checksumsOf(integrity: unknown): DependencyNode['checksums'] {
  return [...String(integrity).matchAll(/\bsha(1|256|384|512)-([\w+/=]+)/g)].map(([, bits, digest = '']) => ({
    algorithm: `SHA-${bits}`,
    value: Buffer.from(digest, 'base64').toString('hex'),
  }));
}
