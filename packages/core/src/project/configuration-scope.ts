import type { SettingReads } from '../tasks/task-state.ts';

let current: SettingReads | undefined;

/** Runs synchronous configuration code, recording in `reads` the settings that it reads. */
export function withinConfiguration<T>(reads: SettingReads | undefined, configure: () => T): T {
  const outer = current;
  current = reads;
  try {
    return configure();
  } finally {
    current = outer;
  }
}

/** Runs code that only loads modules. A class that is defined there closes over nothing of the script's. */
export function outsideConfiguration<T>(load: () => T): T {
  return withinConfiguration(undefined, load);
}

export function isConfiguring(): boolean {
  return current !== undefined;
}

export function currentConfigurationReads(): SettingReads | undefined {
  return current;
}
