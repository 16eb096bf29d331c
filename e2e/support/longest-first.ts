import { BaseSequencer } from 'vitest/node';

const LONG = /\/(crash|scale|real-libraries|incremental|registry|tarballs|git-install|own-build|releases)\.test\.ts$/;

/** Vitest guesses by a file's size. A long test that starts last would leave the other cores idle. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = (file) => Number(LONG.test(file.moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}
