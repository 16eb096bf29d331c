import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { gradle } from './gradle.js';
import { maven } from './maven.js';
import { treadle } from './treadle.js';
import { turbo } from './turbo.js';
import { wireit } from './wireit.js';

const factories = { treadle, gradle, maven, turbo, wireit };

export const TOOL_NAMES = Object.keys(factories);

/**
 * @param {import('../layout.js').Layout} layout
 * @param {{ treadleBin: string, baselineBin?: string }} commands
 * @returns {Record<string, import('./tool.js').Tool>}
 */
export function createTools({ homes, installs }, { treadleBin, baselineBin }) {
  const baseline = ({ home }) => ({
    ...treadle({ home, treadleBin: baselineBin }),
    name: 'baseline',
    title: 'Baseline',
  });
  return Object.fromEntries(
    Object.entries({ treadle, ...(baselineBin && { baseline }), ...factories }).map(([name, create]) => {
      const home = join(homes, name);
      mkdirSync(home, { recursive: true, mode: 0o700 });
      return [name, create({ home, installs, treadleBin })];
    }),
  );
}
