import {
  BuildError,
  DefaultTask,
  didYouMean,
  Input,
  Internal,
  Option,
  type Project,
  type Property,
  TaskAction,
  type TaskProvider,
} from '@treadle/core';
import type { ConfigurationSet, Resolvable } from './configuration.ts';

abstract class ConfigurationReport extends DefaultTask {
  @Option({ description: 'The configuration to look at, such as runtimeClasspath.' })
  @Internal
  readonly configuration!: Property<string>;

  configurations!: ConfigurationSet;

  protected named(name: string): Resolvable {
    const all = this.configurations.resolvables;
    const found = all.find(({ set }) => set.name === name);
    if (found) return found;
    const names = all.map(({ set }) => set.name);
    throw new BuildError({
      code: 'unknown-configuration',
      message: `Project '${this.project.path}' has no configuration '${name}'.`,
      hint: didYouMean(name, names) ?? `Use one of: ${names.join(', ')}.`,
    });
  }
}

class DependencyReport extends ConfigurationReport {
  @TaskAction
  protected async print(): Promise<void> {
    const name = this.configuration.orUndefined();
    // One that another extends shows in that one's tree, at the versions that really apply.
    const outermost = this.configurations.resolvables.filter(({ isOutermost }) => isOutermost);
    for (const { set, resolveAll } of name === undefined ? outermost : [this.named(name)]) {
      // Only a full resolution has the files that a lock needs.
      if (this.project.context.writeLocks) await resolveAll();
      const view = await set.inspect();
      if (name === undefined && view.isEmpty) continue;
      this.logger.quiet([view.name, ...view.tree(), ''].join('\n'));
    }
  }
}

class DependencyInsight extends ConfigurationReport {
  @Option({ description: 'Any part of the group:name:version to explain.' })
  @Input
  readonly dependency!: Property<string>;

  @TaskAction
  protected async print(): Promise<void> {
    const text = this.dependency.get();
    const view = await this.named(this.configuration.orUndefined() ?? 'compileClasspath').set.inspect();
    const lines = view.insight(text);
    this.logger.quiet(lines.length > 0 ? lines.join('\n') : `Nothing in ${view.name} matches '${text}'.`);
  }
}

export function registerDependencyReports(
  { tasks }: Project,
  configurations: ConfigurationSet,
): Record<'dependencies' | 'dependencyInsight', TaskProvider> {
  const as = (description: string) => (task: ConfigurationReport) =>
    Object.assign(task, { group: 'help', description, configurations });
  return {
    dependencies: tasks.register(
      'dependencies',
      DependencyReport,
      as('Prints the tree of dependencies of each class path.'),
    ),
    dependencyInsight: tasks.register(
      'dependencyInsight',
      DependencyInsight,
      as('Says why a dependency has its version.'),
    ),
  };
}
