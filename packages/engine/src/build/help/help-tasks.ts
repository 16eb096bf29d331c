import { captureOrigin, Internal, Option, type Property, TaskAction, type TaskType } from '@treadle/core';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { ProjectReport } from '../../model/project-report.ts';
import { describePlugins } from './plugins-report.ts';
import { describeProjects, describeTask, listTasks, WELCOME } from './reports.ts';

/** Adds `help`, `tasks`, `projects` and `plugins`, unless a project has its own task of that name. */
export function registerHelpTasks(build: ConfiguredBuild): void {
  const origin = captureOrigin();
  for (const project of build.projects.values()) {
    for (const [name, [type, description]] of Object.entries(HELP_TASKS)) {
      if (project.tasks.find(name)) continue;
      project.tasks.add(name, type, origin, (task) => {
        task.group = 'help';
        task.description = description;
        task.build = { ...build, current: project };
      });
    }
  }
}

abstract class HelpTask extends ProjectReport {
  build!: ConfiguredBuild;

  protected abstract report(): string | Promise<string>;

  @TaskAction
  async print(): Promise<void> {
    this.logger.quiet(await this.report());
  }
}

class Help extends HelpTask {
  @Option({ description: 'The task to describe.' }) @Internal readonly task!: Property<string>;

  protected report(): string {
    const name = this.task.orUndefined();
    return name === undefined ? WELCOME : describeTask(this.build, name);
  }
}

class TaskList extends HelpTask {
  @Option({ type: 'boolean', description: 'Also lists tasks without a group, and those of each subproject.' })
  @Internal
  readonly all!: Property<boolean>;

  protected report(): string {
    return listTasks(this.build, this.all.orUndefined() ?? false);
  }
}

class ProjectList extends HelpTask {
  protected report(): string {
    return describeProjects(this.build);
  }
}

class PluginList extends HelpTask {
  protected report(): Promise<string> {
    return describePlugins(this.build);
  }
}

const HELP_TASKS: Readonly<Record<string, [TaskType<HelpTask>, string]>> = {
  help: [Help, 'Shows how to use the build, or describes one task.'],
  plugins: [PluginList, 'Lists the plugins, who applied them and the tasks that they added.'],
  projects: [ProjectList, 'Lists the projects.'],
  tasks: [TaskList, 'Lists the tasks.'],
};
