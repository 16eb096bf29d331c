// Each line under an `error:` comment must fail to compile, with that text in the message. All others must compile.
import {
  DefaultTask,
  type DirectoryProperty,
  defineBuild,
  definePlugin,
  defineSettings,
  defineSettingsPlugin,
  defineWorker,
  Input,
  InputFile,
  type ListProperty,
  Option,
  OutputDirectory,
  type Property,
  type RegularFileProperty,
  type TaskProvider,
} from '@treadle/core';
import { application } from '@treadle/plugin-application';
import { Tar, Zip } from '@treadle/plugin-archive';
import { Copy } from '@treadle/plugin-base';

const greeting = definePlugin('greeting', ({ objects }) => ({
  word: objects.property<string>().convention('Hello'),
  names: objects.listProperty<string>(),
}));
const company = defineSettingsPlugin('company', () => ({ allProjects: [greeting] }));
const measure = defineWorker('measure', import.meta.url, (input: { text: string }) => input.text.length);

export const extensions = defineBuild((project) => {
  const app = project.apply(application);
  const { word, names } = project.apply(greeting);
  app.mainClass.set(word.map((text) => `org.${text}`));
  names.add('you', word);
  // error: Did you mean 'mainClass'?
  app.mainClas.set('App');
  // error: Argument of type '42' is not assignable
  app.mainClass.set(42);
  // error: 'Property<number, number>' is not assignable
  word.set(app.release);
  // error: read-only property
  app.mainClass = word;
  // error: is not assignable to parameter of type 'Lazy<string>'
  names.add(1);
  // error: Did you mean 'compileJava'?
  app.tasks.compileJva.configure(() => {});
  // error: possibly 'undefined'
  word.orUndefined().length;
  project.withPlugin(greeting, (handles) => handles.word.set('Hi'));
  // error: Property 'mainClass' does not exist
  project.withPlugin(greeting, (handles) => handles.mainClass);
  // error: is of type 'unknown'
  project.withPlugin('greeting', (handles) => handles.word);
});

export const taskTypes = defineBuild(({ tasks, layout }) => {
  const takeZip = (zip: TaskProvider<Zip>): unknown => zip;
  takeZip(tasks.register('zip', Zip, (zip) => zip.archiveFileName.set('a.zip')));
  takeZip(tasks.named('zip', Zip));
  // error: 'TaskProvider<Copy>' is not assignable
  takeZip(tasks.register('copy', Copy));
  // error: 'TaskProvider<Tar>' is not assignable
  takeZip(tasks.register('tar', Tar));
  // error: 'TaskProvider<DefaultTask>' is not assignable
  takeZip(tasks.named('zip'));
  // error: Property 'archiveFileName' does not exist on type 'Copy'
  tasks.withType(Copy).configureEach((copy) => copy.archiveFileName.set('a.zip'));
  // error: '(zip: Zip) => Zip' is not assignable
  tasks.named('zip').configure((zip: Zip) => zip);
  // error: 'Provider<RegularFile>' is not assignable
  tasks.register('file', Zip, (zip) => zip.destinationDirectory.set(layout.buildDirectory.file('x')));
  // error: 'DateConstructor' is not assignable
  tasks.register('date', Date, () => {});
  // error: is not assignable to parameter of type 'TaskReference'
  tasks.register('number', (task) => task.dependsOn(1));
});

export const work = defineBuild(async (project) => {
  const length: number = await project.runWorker(measure, { text: 'abc' });
  // error: Type 'number' is not assignable to type 'string'
  await project.runWorker(measure, { text: length });
  // error: Type 'number' is not assignable to type 'string'
  const text: string = await project.runWorker(measure, { text: 'abc' });
  const counter = { id: text, create: () => ({ count: 0 }) };
  project.tasks.register('right', (task) => task.usesService(counter).get().count);
  // error: Property 'total' does not exist
  project.tasks.register('wrong', (task) => task.usesService(counter).get().total);
  // error: is not assignable to parameter of type 'FileSource'
  project.share('counts', length);
});

export class Declarations extends DefaultTask {
  @InputFile readonly file!: RegularFileProperty;
  @Option({ type: 'number' }) @Input readonly width!: Property<number>;
  @Option({ type: 'list' }) @Input readonly names!: ListProperty<string>;
  @Option({ values: ['html', 'pdf'] }) @Input readonly format!: Property<'html' | 'pdf'>;
  @Option('out') @OutputDirectory readonly folder!: DirectoryProperty;
  // error: Unable to resolve signature of property decorator
  @InputFile readonly notAFile!: DirectoryProperty;
  // error: Unable to resolve signature of property decorator
  @Option({ type: 'boolean' }) @Input readonly notAFlag!: Property<string>;
  // error: Unable to resolve signature of property decorator
  @Option({ description: 'It would be given text.' }) @Input readonly notText!: Property<number>;
}

export class NotATask {
  // error: Unable to resolve signature of property decorator
  @Input readonly value!: Property<string>;
}

defineSettings({ include: ['app'], plugins: [company], allProjects: [greeting] });
// error: Did you mean to write 'include'?
defineSettings({ inclde: ['app'] });
// error: is not assignable to type 'SettingsPlugin'
defineSettings({ plugins: [greeting] });
// error: 'SettingsPlugin' is not assignable
defineSettings({ allProjects: [company] });
