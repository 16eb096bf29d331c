import type { ListProperty, Project, Property } from '@treadle/core';

const JACOCO_VERSION = '0.8.16';

/** How the coverage of Java code is measured and judged. */
export interface CoverageSettings {
  /** The share of lines, from 0 to 1, below which `check` fails. Default: none. */
  readonly minimumLines: Property<number>;
  /** The same for branches. */
  readonly minimumBranches: Property<number>;
  /** Patterns for the class files that do not count, such as `com/acme/generated/**`. */
  readonly excludes: ListProperty<string>;
  /** The names of the tasks that are measured in each project. Default: `test`. With none, JaCoCo is not used at all. */
  readonly testTasks: ListProperty<string>;
  /** The version of JaCoCo. */
  readonly toolVersion: Property<string>;
}

export function createSettings({ objects }: Project): CoverageSettings {
  // Frozen, so that assigning to one of them fails instead of being ignored.
  return Object.freeze({
    minimumLines: objects.property<number>('coverage.minimumLines'),
    minimumBranches: objects.property<number>('coverage.minimumBranches'),
    excludes: objects.listProperty<string>(),
    testTasks: objects.listProperty<string>().convention(['test']),
    toolVersion: objects.property<string>('coverage.toolVersion').convention(JACOCO_VERSION),
  });
}
