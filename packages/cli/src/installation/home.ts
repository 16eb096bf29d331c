// The daemon's client uses this file too, so it imports nothing but Node's own modules.
import { join, resolve } from 'node:path';

export function treadleHome(): string {
  return resolve(process.env.TREADLE_HOME || join(homeFolder(), '.treadle'));
}

/** node:os would give the same, but takes time to load. */
function homeFolder(): string {
  return (process.platform !== 'win32' && process.env.HOME) || process.getBuiltinModule('node:os').homedir();
}
