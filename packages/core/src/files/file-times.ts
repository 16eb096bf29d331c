// All that Treadle concludes from the time of a file. File systems count time in ticks, some of two whole seconds.
import type { FileStatus } from './file-system.ts';

/**
 * Whether every write after `time` is sure to change the file's stamp, which two writes within one tick may not. What
 * was read from a settled file after `time` holds for as long as the stamp is the same. Nothing else may be kept.
 */
export function hasSettled({ changedAt }: FileStatus, time: number): boolean {
  return changedAt < time - (changedAt % 1000 === 0 ? 3000 : 100);
}

/** Whether the file was written after `time`, as while a tool that started then was reading it. */
export function changedSince({ changedAt }: FileStatus, time: number): boolean {
  return changedAt > time - (changedAt % 1000 === 0 ? 2000 : 0);
}

/** Whether a folder's stamp changes with its entries. It does not on FAT and exFAT, which are known by their coarse clocks. */
export function stampCoversEntries({ changedAt }: FileStatus): boolean {
  return changedAt % 10 !== 0;
}
