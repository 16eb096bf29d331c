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
import { dependencyInsight, dependencyTree } from '@treadle/maven';
import type { Configuration, ConfigurationSet } from './configuration.ts';

abstract class ConfigurationReport extends DefaultTask {
  @Option({ description: 'The configuration to look at, such as runtimeClasspath.' })
  @Internal
  readonly configuration!: Property<string>;

  configurations!: ConfigurationSet;

  protected named(name: string): Configuration {
    const { all } = this.configurations;
    const found = all.find((configuration) => configuration.name === name);
    if (found) return found;
    const names = all.map((configuration) => configuration.name);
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
    for (const configuration of name === undefined ? this.configurations.outermost : [this.named(name)]) {
      // Only a full resolution has the files that a lock needs.
      if (this.project.context.writeLocks) await this.configurations.resolveWithSupplements(configuration);
      const view = await this.configurations.view(configuration);
      if (name === undefined && view.root.needs.length === 0) continue;
      this.logger.quiet([view.root.name, ...dependencyTree(view), ''].join('\n'));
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
    const view = await this.configurations.view(this.named(this.configuration.orUndefined() ?? 'compileClasspath'));
    const lines = dependencyInsight(view, text);
    this.logger.quiet(lines.length > 0 ? lines.join('\n') : `Nothing in ${view.root.name} matches '${text}'.`);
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
