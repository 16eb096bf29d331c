import { defineBuild } from '@treadle/core';
import { Zip } from '@treadle/plugin-archive';

export default defineBuild((project) => {
  project.tasks.register('contents', (task) => {
    const counts = project.sharedFiles('word-counts'); // or sharedFiles('word-counts', ':chapters:intro')
    task.inputs.files(counts); // runs countWords in each chapter first
    task.doLast(async () => {
      for (const file of await counts.files()) console.log((await file.readText()).trim());
    });
  });

  const notes = project.tasks.register('notes', (task) => {
    const file = project.layout.buildDirectory.file('notes.txt');
    task.inputs.property('version', project.version);
    task.outputs.file(file);
    task.doLast(() => file.get().writeText(`Version ${task.inputs.properties.version}`));
  });

  project.tasks.register('pack', Zip, (zip) => zip.from(notes)); // runs notes first
});
