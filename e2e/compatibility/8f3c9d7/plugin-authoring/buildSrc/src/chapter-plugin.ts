import { definePlugin } from '@treadle/core';
import { base } from '@treadle/plugin-base';
import { CountWords } from './count-words-task.ts';
import { printer } from './printer.ts';

export const chapter = definePlugin('chapter', (project) => {
  const { objects, tasks, layout } = project;
  const title = objects.property<string>().convention(project.name);
  const shortestWord = objects.property<number>().convention(1);

  const countWords = tasks.register('countWords', CountWords, (task) => {
    task.sources.from(project.fileTree('text'));
    task.title.convention(title);
    task.shortest.convention(shortestWord);
    task.report.convention(layout.buildDirectory.file('words.txt'));
  });
  project.share('word-counts', countWords);

  project.withPlugin(base, (lifecycle) => {
    lifecycle.tasks.assemble.configure((task) => task.dependsOn(countWords));
  });

  const printChapter = tasks.register('printChapter', (task) => {
    const device = task.usesService(printer);
    task.doLast(() => console.log(`Page ${++device.get().pages}: ${title.get()}`));
  });

  return { title, shortestWord, tasks: { countWords, printChapter } };
});
