import { createHash } from 'node:crypto';
import type { FileNormalizer } from '@treadle/core';
import { summarize } from './class-summary.ts';

/** Of a folder on a compile class path, only the ABI of its classes counts. */
export const abiNormalizer: FileNormalizer = {
  id: 'java-abi 1',
  normalize(content, relativePath) {
    if (!relativePath.endsWith('.class')) return undefined;
    try {
      return summarize(content).abi;
    } catch {
      return createHash('sha256').update(content).digest('base64url');
    }
  },
};
