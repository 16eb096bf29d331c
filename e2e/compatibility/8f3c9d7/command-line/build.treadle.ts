import { defineBuild } from '@treadle/core';
import { Copy, Exec } from '@treadle/plugin-base';
import { report } from '@treadle/plugin-report';

export default defineBuild((project) => {
  const { layout, tasks } = project;
  project.apply(report);

  const nothing = tasks.register('nothing', Copy, (copy) => copy.from('absent').into(layout.buildDirectory.dir('none')));
  const unwanted = tasks.register('unwanted', (task) => task.onlyIf(() => false).doLast(() => {}));
  const echo = tasks.register('echo', Exec, (exec) => exec.commandLine('echo', 'From a process.'));
  tasks.register('all', (task) => task.dependsOn(':lib:shoutWords', nothing, unwanted, echo));

  tasks.register('broken', (task) =>
    task.doLast(() => {
      const location = { file: project.file('src/notes.txt').path, line: 1, column: 2 };
      task.reportProgress({ message: 'last', done: 2, total: 2 });
      task.reportTest({ suite: 'Notes', name: 'reads', outcome: 'failed', durationMs: 1, message: 'Wrong.', location });
      task.reportProblem({ code: 'odd', message: 'Odd.', location }, 'warning');
      throw new Error('Broken.');
    }),
  );

  tasks.register('undeclared', (task) => {
    task.outputs.file('build/copy.txt');
    task.doLast(async () => project.file('build/copy.txt').writeText(await project.file('src/notes.txt').readText()));
  });
});
