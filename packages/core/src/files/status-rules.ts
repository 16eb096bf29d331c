// All that Treadle concludes from a file's status without reading the file.
// File systems count time in ticks, and some ticks last two whole seconds.
import type { FileStatus } from './file-system.ts';

/**
 * Whether every write after `time` is sure to change the file's stamp, which two writes within one tick may not. What
 * was read from a settled file after `time` holds for as long as the stamp is the same. Nothing else may be kept.
 */
export function hasSettled({ changedAt }: FileStatus, time: number): boolean {
  return changedAt < time - (changedAt % 1000 === 0 ? 3000 : 100);
}

/** Whether nothing was written between two looks, given that the file had settled at the first. */
export function isSameStatus(earlier: FileStatus | undefined, now: FileStatus | undefined): boolean {
  return earlier === now || (earlier?.stamp === now?.stamp && earlier?.mode === now?.mode);
}

/** Whether the file was written after `time`, as while a tool that started then was reading it. */
export function changedSince({ changedAt }: FileStatus, time: number): boolean {
  return changedAt > time - (changedAt % 1000 === 0 ? 2000 : 0);
}

/** Whether a folder's stamp changes with its entries. It does not on FAT and exFAT, which are known by their coarse clocks. */
export function stampCoversEntries({ changedAt }: FileStatus): boolean {
  return changedAt % 10 !== 0;
}
