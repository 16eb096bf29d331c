/** The settings that were read, such as environment variables and `-P` values, by their keys. */
export type SettingReads = Map<string, string | undefined>;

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

/** Runs code that is not part of the configuration that sets it off, such as loading a module. */
export function outsideConfiguration<T>(load: () => T): T {
  return withinConfiguration(undefined, load);
}

export function isConfiguring(): boolean {
  return current !== undefined;
}

export function currentConfigurationReads(): SettingReads | undefined {
  return current;
}
