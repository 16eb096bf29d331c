import type { TaskProvider } from '@treadle/core';
import { isExcluded, moduleKey } from '@treadle/maven';
import type { Jar } from '@treadle/plugin-archive';
import type { Configuration, ConfigurationSet } from './dependencies/configuration.ts';
import type { DeclaredDependency } from './dependencies/declared-dependency.ts';

/** What a project offers to its users, for a plugin that publishes it. */
export interface JavaComponent {
  /** Left out for a platform, which has no code. */
  readonly library?: {
    readonly jar: TaskProvider<Jar>;
    /** Registers the task if need be, but does not add it to `assemble`. */
    sourcesJar(): TaskProvider<Jar>;
    /** Registers the task if need be, but does not add it to `assemble`. */
    javadocJar(): TaskProvider<Jar>;
    /** The oldest Java that runs the classes. */
    javaVersion(): Promise<number>;
  };
  /** What its users compile against, or run with. The second includes the first. */
  dependencies(usage: 'api' | 'runtime'): readonly DeclaredDependency[];
  /** The version of a module that the project itself runs with, if any. It resolves the class path. */
  resolvedVersion(module: { readonly group: string; readonly name: string }): Promise<string | undefined>;
}

export function describeComponent(
  set: ConfigurationSet,
  exported: Readonly<Record<'api' | 'runtime', Configuration>>,
  library?: JavaComponent['library'],
): JavaComponent {
  return {
    library,
    dependencies(usage) {
      const everywhere = set.exclusionsOf(exported[usage]);
      return set
        .declarationsOf(exported[usage])
        .filter(({ target }) => target.type !== 'module' || !isExcluded(target, everywhere))
        .map((declared) => ({ ...declared, exclusions: [...declared.exclusions, ...everywhere] }));
    },
    async resolvedVersion(wanted) {
      const { downloads } = await set.resolve(exported.runtime);
      return downloads.find(({ module }) => moduleKey(module) === moduleKey(wanted))?.module.version;
    },
  };
}
