import type { FileStatus } from '@treadle/core';

/**
 * Whether any write after `time` is sure to change the file's stamp. Two writes within one tick of the file system's
 * clock can leave the same stamp, and some count in whole seconds.
 */
export function hasSettled({ changedAt }: FileStatus, time: number): boolean {
  return changedAt < time - (changedAt % 1000 === 0 ? 3000 : 100);
}

/** A folder's times tell of its entries, except on file systems such as FAT and exFAT, known by their coarse clocks. */
export function tellsOfEntries({ changedAt }: FileStatus): boolean {
  return changedAt % 10 !== 0;
}
