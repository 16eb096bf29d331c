import { defineBuild } from '@treadle/core';
import { Zip } from '@treadle/plugin-archive';
import { base } from '@treadle/plugin-base';
import { ReleaseNotes } from '#buildSrc/release-notes-task';

export default defineBuild((project) => {
  const { layout, providers, tasks } = project;
  project.version.set(providers.property('version').orElse('1.0'));

  tasks.register('hello', (task) => {
    task.description = 'Names the project.';
    task.doLast(() => console.log(`This is ${project.name} ${project.version.get()}`));
  });

  const versionFile = tasks.register('versionFile', (task) => {
    const file = layout.buildDirectory.file('version.txt');
    task.inputs.property('version', project.version);
    task.outputs.file(file);
    task.doLast(() => file.get().writeText(project.version.get()));
  });

  const notes = tasks.register('notes', ReleaseNotes, (task) => {
    task.changes.from(project.fileTree('changes', { include: '*.txt' }));
    task.title.set(project.version.map((version) => `Version ${version}`));
    task.notesFile.set(layout.buildDirectory.file('notes.md'));
  });

  const bundle = tasks.register('bundle', Zip, (zip) => zip.from([versionFile, notes]));
  project.apply(base).tasks.assemble.configure((task) => task.dependsOn(bundle));
});
