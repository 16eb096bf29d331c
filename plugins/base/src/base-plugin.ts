import { definePlugin, type Plugin, type TaskProvider } from '@treadle/core';
import { Delete } from './tasks/delete.ts';

/** What applying `base` returns. */
export interface BaseHandles {
  readonly tasks: {
    readonly clean: TaskProvider<Delete>;
    readonly assemble: TaskProvider;
    readonly check: TaskProvider;
    readonly build: TaskProvider;
  };
}

/** Adds the lifecycle tasks `assemble`, `check` and `build`, for other tasks to be wired to, and `clean`. */
export const base: Plugin<BaseHandles> = definePlugin('base', ({ tasks, layout }) => {
  const lifecycle = (name: string, group: string, description: string): TaskProvider =>
    tasks.register(name, (task) => {
      task.group = group;
      task.description = description;
    });

  const clean = tasks.register('clean', Delete, (task) => {
    task.group = 'build';
    task.description = 'Deletes the build folder.';
    task.delete(layout.buildDirectory);
  });
  const assemble = lifecycle('assemble', 'build', 'Assembles the outputs of the project.');
  const check = lifecycle('check', 'verification', 'Runs all checks.');
  const build = lifecycle('build', 'build', 'Assembles and checks the project.');
  build.configure((task) => task.dependsOn(assemble, check));
  return { tasks: { clean, assemble, check, build } };
});
