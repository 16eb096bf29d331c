import { appendFileSync } from 'node:fs';

/** Names the file in which the runner's processes list what they load, one path on each line. */
export const LIST_VARIABLE = 'TREADLE_LOADED_FILES';

export function recordLoaded(files: readonly string[]): void {
  const list = process.env[LIST_VARIABLE];
  if (list && files.length > 0) appendFileSync(list, `${files.join('\n')}\n`);
}
