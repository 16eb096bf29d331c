import type { FileSource } from '@treadle/core';
import type { ModuleDependency } from '@treadle/maven';
import type { Configuration, ConfigurationSet } from '../dependencies/configuration.ts';

/** What JUnit 5 needs to run and the project has not declared, at the version of what it has. */
export async function missingJUnitFiles(configurations: ConfigurationSet, runtime: Configuration): Promise<FileSource> {
  const { modules } = await configurations.resolve(runtime);
  const complete = (group: string, present: string, needed: string): ModuleDependency[] => {
    const find = (name: string): string | undefined =>
      modules.find((module) => module.group === group && module.name === name)?.version;
    const version = find(present);
    return version && !find(needed) ? [{ kind: 'library', group, name: needed, version }] : [];
  };
  const missing = [
    ...complete('org.junit.platform', 'junit-platform-commons', 'junit-platform-launcher'),
    ...complete('org.junit.jupiter', 'junit-jupiter-api', 'junit-jupiter-engine'),
  ];
  return (await configurations.resolveBeside(runtime, missing)).files;
}
