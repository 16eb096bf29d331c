import fs from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { createFsFromVolume, Volume } from 'memfs';
import { scratchOfProcess } from './scratch.ts';
import { linkFolder } from './tree.ts';

/** Where the folders of a test's build are. Each call makes a new one. */
export interface Storage {
  readonly fs: typeof fs;
  /** A path for a build's root. Its name is always the same, since that is the name of the root project. */
  newRoot(): string;
  /** A `$TREADLE_HOME` with an empty build cache. */
  newHome(): string;
}

const ROOT_NAME = 'test';

export function memoryStorage(): Storage {
  // No disk can have a folder below this, so code that goes past Treadle's file API fails and harms nothing.
  const nowhere = process.platform === 'win32' ? process.execPath : devNull;
  let count = 0;
  return {
    fs: createFsFromVolume(new Volume()) as unknown as typeof fs,
    newRoot: () => join(nowhere, `memory-${++count}`, ROOT_NAME),
    newHome: () => join(nowhere, `home-${++count}`),
  };
}

export function diskStorage(downloads: string | undefined): Storage {
  const { folder } = scratchOfProcess();
  const maven = join(downloads ?? folder, 'maven');
  fs.mkdirSync(maven, { recursive: true });
  return {
    fs,
    newRoot: () => join(fs.mkdtempSync(join(folder, 'build-')), ROOT_NAME),
    newHome: () => {
      const home = fs.mkdtempSync(join(folder, 'home-'));
      linkFolder(fs, join(home, 'maven'), maven);
      return home;
    },
  };
}
