import type { BuildResult } from '@treadle/engine';
import { wasReaderGone } from '../console/stop-reasons.ts';

export const EXIT_CODES: Readonly<Record<BuildResult, number>> = {
  success: 0,
  failure: 1,
  'usage-error': 2,
  interrupted: 130,
};

/** For a closed pipe it is what a shell reports of a program that SIGPIPE has ended. */
export function exitCodeOfStop(signal: AbortSignal): number {
  return wasReaderGone(signal) ? 141 : EXIT_CODES.interrupted;
}
