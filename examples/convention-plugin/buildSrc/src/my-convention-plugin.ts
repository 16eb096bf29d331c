import { DefaultTask, definePlugin, Input, type Property, TaskAction } from '@treadle/core';
import { application } from '@treadle/plugin-application';

export class PrintVersion extends DefaultTask {
  @Input readonly version!: Property<string>;

  @TaskAction
  print(): void {
    this.logger.lifecycle(`Version: ${this.version.get()}`);
  }
}

export const myConvention = definePlugin('my-convention-plugin', (project) => {
  const app = project.apply(application);
  project.tasks.register('printVersion', PrintVersion, (task) => task.version.set(project.version));
  return app;
});
