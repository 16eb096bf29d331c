import { type Code, object, quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';
import { settingsOfGoal } from '../model/plugin-settings.ts';
import { replacementsIn } from './placeholders.ts';

const SETS = {
  main: { goal: 'filter-sources', folder: 'sourceDirectory', task: 'filterSources' },
  test: { goal: 'filter-test-sources', folder: 'testSourceDirectory', task: 'filterTestSources' },
} as const;

/** The Templating plugin fills in Java sources. Returns the code that registers a task for that, if one is needed. */
export async function translateTemplates(module: Module, name: keyof typeof SETS): Promise<Code[]> {
  const { goal, folder, task } = SETS[name];
  const onTask = module.script.in('tasks', `project.tasks.named('${task}', Sync).configure`);
  let hasTemplates = false;
  for (const settings of settingsOfGoal(module, 'templating-maven-plugin', goal)) {
    const from = module.relative(settings.text(folder) ?? `src/${name}/java-templates`);
    const files = await module.filesIn([from]);
    const replace = await replacementsIn(module, settings, files);
    if (files.length > 0)
      onTask('task.from', [quoted(from), ...(replace.size > 0 ? [object([['replace', object([...replace])]])] : [])]);
    hasTemplates ||= files.length > 0;
    settings.ignore('sourceDirectory testSourceDirectory outputDirectory testOutputDirectory');
    settings.ignore('useDefaultDelimiters encoding overwrite skipPoms');
    settings.leaveOutRest();
  }
  if (!hasTemplates) return [];
  onTask('task.into', [`project.layout.buildDirectory.dir('generated/templates/${name}')`]);
  return [`project.tasks.register('${task}', Sync)`];
}
