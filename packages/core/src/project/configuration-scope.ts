import type { SettingReads } from '../tasks/task-state.ts';

let current: SettingReads | undefined;

/** Runs synchronous configuration code, recording in `reads` the settings that it reads. */
export function withinConfiguration<T>(reads: SettingReads, configure: () => T): T {
  const outer = current;
  current = reads;
  try {
    return configure();
  } finally {
    current = outer;
  }
}

export function isConfiguring(): boolean {
  return current !== undefined;
}

export function currentConfigurationReads(): SettingReads | undefined {
  return current;
}
