import { BuildError, definePlugin, type Plugin } from '@treadle/core';
import { type CatalogEntries, catalogOf, type Repositories, resolverOf } from '@treadle/maven';
import { type BaseHandles, base } from '@treadle/plugin-base';
import { addComponent } from './dependencies/components.ts';
import { type Configuration, ConfigurationSet } from './dependencies/configuration.ts';
import type { RefinedDependency } from './dependencies/notation.ts';
import { describeComponent, type JavaComponent } from './java-component.ts';

/** What applying `javaPlatform` returns. */
export interface JavaPlatformHandles {
  readonly tasks: BaseHandles['tasks'];
  /** Each takes `constraint(…)` and `platform(…)`. Those of `runtime` do not count for compiling. */
  readonly dependencies: Readonly<Record<'api' | 'runtime', (...dependencies: RefinedDependency[]) => void>>;
  /** The build's `libs.versions.toml`. */
  readonly libs: CatalogEntries;
  readonly repositories: Repositories;
  readonly component: JavaComponent;
}

/** Makes the project a platform, or BOM: a list of versions for others to take with `platform(…)`. */
export const javaPlatform: Plugin<JavaPlatformHandles> = definePlugin('java-platform', (project) => {
  const { tasks } = project.apply(base);
  addComponent(project, {
    kind: 'platform',
    files: () => [],
    dependencies: (usage) => set.dependenciesOf(exported[usage], usage),
    exclusions: () => [],
  });
  const set = new ConfigurationSet(project);
  const api = set.create('api', 'api');
  const exported = { api, runtime: set.create('runtime', 'runtime', [api]) };

  const adderOf =
    (configuration: Configuration) =>
    (...dependencies: RefinedDependency[]): void => {
      configuration.add(...dependencies);
      if (set.declarationsOf(configuration).every(({ kind }) => kind !== 'library')) return;
      throw new BuildError({
        code: 'bad-dependency',
        message: `Project '${project.path}' is a platform, so it can list versions but cannot depend on a library.`,
        hint: "Write constraint('group:name:version') or constraint(':project'), or platform(…) for another BOM.",
      });
    };
  return {
    tasks,
    dependencies: { api: adderOf(api), runtime: adderOf(exported.runtime) },
    libs: catalogOf(project),
    repositories: resolverOf(project).repositories,
    component: describeComponent(set, exported),
  };
});
