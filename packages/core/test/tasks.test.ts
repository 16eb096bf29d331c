import {
  DefaultTask,
  definePlugin,
  Input,
  InputFile,
  Internal,
  Option,
  Optional,
  OutputFile,
  TaskAction,
} from '@treadle/core';
import { expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

class Write extends DefaultTask {
  @Input text;
  @OutputFile target;
  @TaskAction
  write() {
    return this.target.get().writeText(this.text.get());
  }
}

const registerWrite = ({ tasks }) =>
  tasks.register('write', Write, (task) => {
    task.text.set('text');
    task.target.set('build/out.txt');
  });

test('only the tasks that are needed are created', async () => {
  const created = [];
  await new MemoryBuild(({ tasks }) => {
    tasks.configureEach((task) => created.push(task.name));
    for (const name of ['needed', 'unrelated']) tasks.register(name);
    tasks.register('asked', (task) => task.dependsOn('needed'));
    tasks.named('unrelated').configure(() => created.push('never'));
    tasks.named('unrelated').map((task) => task.name);
  }).run('asked');
  expect(created).toEqual(['asked', 'needed']);
});

test('configuration runs in the order in which it was given, also for subclasses and late rules', async () => {
  const order = [];
  await new MemoryBuild(({ tasks }) => {
    tasks.withType(Write).configureEach(() => order.push('each before'));
    const task = tasks.register('a', class extends Write {}, () => order.push('register'));
    tasks.register('plain').get();
    tasks.withType(Write).configureEach(() => order.push('each after'));
    task.configure(() => order.push('configure'));
    task.get();
    tasks.withType(Write).configureEach(() => order.push('each late'));
  }).run('help');
  expect(order).toEqual(['each before', 'register', 'each after', 'configure', 'each late']);
});

test.each([
  ['the task', (write) => write, 'files'],
  ['its output property', (write) => write.flatMap((task) => task.target), 'file'],
  ['a mapped task', (write) => write.map((task) => task.target.get()), 'file'],
  ['its outputs', (write) => write.get().outputs.files, 'files'],
  ['a tree over it', (write, project) => project.files([write]).matching({ include: '*.txt' }), 'files'],
  ['a provider that holds it', (write, project) => project.providers.of(() => [write]), 'files'],
  ['builtBy', (write, project) => project.files('build/out.txt').builtBy(write), 'files'],
  [
    'a fallback',
    (write, project) => project.providers.env('NOPE').orElse(write.flatMap((task) => task.target)),
    'file',
  ],
  ['its content', (write) => write.flatMap((task) => task.target).map((file) => file.readText()), 'property'],
  ['data that holds its output', (write) => ({ list: [write.flatMap((task) => task.target)] }), 'property'],
])('an input of %s implies the dependency', async (_name, inputOf, method) => {
  const record = await new MemoryBuild((project) => {
    const input = inputOf(registerWrite(project), project);
    project.tasks.register('use', (task) => {
      task.inputs[method](...(method === 'property' ? ['value', input] : [input]));
      task.doLast(() => {});
    });
  }).run('use');
  expect(record.outcomes).toEqual({ ':write': 'executed', ':use': 'executed' });
});

test("another task's input is not something that it produces", async () => {
  const record = await new MemoryBuild((project) => {
    const write = registerWrite(project);
    project.tasks.register('use', (task) =>
      task.inputs.property(
        'text',
        write.flatMap(({ text }) => text),
      ),
    );
  }).run('use');
  expect(record.planned).toEqual([':use']);
});

test('decorators work on getters, plain fields, private fields and subclasses', async () => {
  class Base extends DefaultTask {
    @Input plain = 'a';
    @Input #hidden = 'b';
    @Optional @Input absent;
    @InputFile @Optional file;
    @TaskAction
    run() {
      console.log('base');
    }
    @Input
    get computed() {
      return this.plain + this.#hidden;
    }
  }
  class Derived extends Base {
    @Input list;
    run() {
      console.log(JSON.stringify(this.inputs.properties));
    }
  }
  const record = await new MemoryBuild(({ tasks }) => {
    tasks.register('show', Derived, (task) => {
      task.plain = 'c';
      task.list.add(1, 2);
    });
  }).run('show');
  expect(JSON.parse(record.output[':show'])).toEqual({ plain: 'c', '#hidden': 'b', computed: 'cb', list: [1, 2] });
});

test('options on the command line win over the script', async () => {
  class Show extends DefaultTask {
    @Option() @Input userName;
    @Option({ type: 'boolean' }) @Input loud = true;
    @Option({ name: 'tag', type: 'list' }) @Input tags;
    @Option('note', 'A note.') @Internal note;
    @TaskAction
    run() {
      console.log(this.userName.get(), this.loud, this.tags.get().join(), this.note.get());
    }
  }
  const build = new MemoryBuild(({ tasks }) => tasks.register('show', Show, (task) => task.userName.set('script')));
  const record = await build.run('show --user-name Ada --no-loud --tag=a --tag b --note=x=y');
  expect(record.output[':show']).toBe('Ada false a,b x=y\n');
  expect(await build.run('show --lod')).toMatchObject({
    result: 'usage-error',
    problem: { hint: "Did you mean '--loud'?" },
  });
});

test('a plugin is applied once, and gives the same handles again', async () => {
  const plugin = definePlugin('once', (project) => ({ task: project.tasks.register('only') }));
  const record = await new MemoryBuild((project) => {
    const handles = project.apply(plugin);
    console.log(handles === project.apply(plugin), handles === project.apply('once'));
  }).run('only');
  expect(record.output['']).toBe('true true\n');
});

const circular = definePlugin('a', (project) => project.apply(definePlugin('b', () => project.apply(circular))));

test.each([
  ["Task ':t' is already registered.", ({ tasks }) => [tasks.register('t'), tasks.register('t')]],
  ['"a:b" cannot be the name of a task.', ({ tasks }) => tasks.register('a:b')],
  ['is not a class that extends DefaultTask', ({ tasks }) => tasks.register('t', class {})],
  ["Task ':t' is a DefaultTask, not a Write.", ({ tasks }) => [tasks.register('t'), tasks.named('t', Write)]],
  ["Task 'u' is not registered", ({ tasks }) => tasks.named('u')],
  ['is async', ({ tasks }) => tasks.register('t', async () => {})],
  ['doLast needs a function', ({ tasks }) => tasks.register('t', (task) => task.doLast())],
  [
    "cannot be assigned with '='",
    ({ tasks }) => tasks.register('t', Write, (task) => Object.assign(task, { text: 'x' })),
  ],
  ['was given a number', ({ tasks }) => tasks.register('t', (task) => task.dependsOn(1))],
  ['because it has started', ({ tasks }) => tasks.register('t', (task) => task.doLast(() => task.inputs.file('x')))],
  [
    "Every task has a 'name' of its own",
    () =>
      class extends DefaultTask {
        @Input name;
      },
  ],
  ["cannot be created with 'new'", () => new Write()],
  ['in a circle: a -> b -> a', (project) => project.apply(circular)],
  ['Two different plugins', (project) => [1, 2].map(() => project.apply(definePlugin('same', () => {})))],
])('wrong use: %s', async (message, configure) => {
  const { problem } = await new MemoryBuild(configure).run('t');
  expect(problem.message).toContain(message);
  expect(problem.location.file).toBe(import.meta.filename);
});
