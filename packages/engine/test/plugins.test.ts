import { definePlugin, defineSettingsPlugin } from '@treadle/core';
import { describe, expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const greeting = definePlugin('greeting', ({ objects, tasks }) => {
  const [word, name] = [objects.property().convention('Hello'), objects.property()];
  const greet = tasks.register('greet', (task) => task.doLast(() => console.log(word.get(), name.get())));
  return { word, name, tasks: { greet } };
});

const withSettings = (settings, scripts = { '.': () => {} }) => Object.assign(new MemoryBuild(scripts), { settings });

describe('extensions', () => {
  test('a value that is set after the plugin is applied wins over the convention', async () => {
    const build = new MemoryBuild((project) => project.apply(greeting).name.set(project.version));
    expect((await build.run('greet')).output[':greet']).toBe('Hello unspecified\n');
  });

  test('a missing value is named after the plugin', async () => {
    const { problem } = await new MemoryBuild((project) => project.apply(greeting)).run('greet');
    expect(problem.message).toBe("Property 'name' of plugin 'greeting' in project ':' has no value.");
  });

  test('a property cannot be replaced', async () => {
    const { problem } = await new MemoryBuild((project) => Object.assign(project.apply(greeting), { word: 'Hi' })).run(
      'greet',
    );
    expect(problem).toMatchObject({ code: 'property-assigned', hint: 'Write word.set(…).' });
  });

  test('frozen handles work, and their getters are not called', async () => {
    const plugin = definePlugin('frozen', ({ objects }) =>
      Object.freeze({
        value: objects.property(),
        get costly() {
          throw new Error('read');
        },
      }),
    );
    expect((await new MemoryBuild((project) => project.apply(plugin)).run('help')).result).toBe('success');
  });
});

describe('withPlugin', () => {
  const namer = (target) =>
    definePlugin('namer', (project) => {
      project.withPlugin(target, ({ name }) => {
        name.set('you');
        project.tasks.register('named');
      });
    });

  test.each([
    ['first', [namer(greeting), greeting]],
    ['last', [greeting, namer(greeting)]],
    ['first, by id', [namer('greeting'), greeting, greeting]],
    ['last, by id', [greeting, namer('greeting')]],
  ])('reacts once when it comes %s, and owns the tasks that it adds', async (_, plugins) => {
    const { output } = await new MemoryBuild((project) => plugins.map((one) => project.apply(one))).run(
      'greet plugins',
    );
    expect(output[':greet']).toBe('Hello you\n');
    expect(output[':plugins']).toMatch(/^namer .*\n.*build script\n {4}tasks: named$/m);
    expect(output[':plugins']).toMatch(/^greeting .*\n.*build script\n {4}tasks: greet$/m);
  });

  test('applies nothing, and does not hear of other projects', async () => {
    const build = new MemoryBuild({ '.': (project) => project.apply(namer(greeting)), a: (a) => a.apply(greeting) });
    expect((await build.run('named')).problem.code).toBe('unknown-task');
  });

  test('waits for a plugin that is still being applied', async () => {
    const seen = [];
    const inner = definePlugin('inner', (project) => project.withPlugin('outer', (handles) => seen.push(handles)));
    const outer = definePlugin('outer', (project) => project.apply(inner) ?? 'handles');
    await new MemoryBuild((project) => project.apply(outer)).run('help');
    expect(seen).toEqual(['handles']);
  });

  test.each([
    [[greeting, async () => {}], "The function that waits for plugin 'greeting' is async."],
    [[greeting], 'project.withPlugin needs a function, but got undefined.'],
    [[undefined, () => {}], 'project.withPlugin needs a plugin or its id, but got undefined.'],
    [[definePlugin('greeting', () => {}), () => {}], "Two different plugins with the id 'greeting'"],
  ])('rejects wrong use %#', async (args, message) => {
    const build = new MemoryBuild((project) => [project.withPlugin(...args), project.apply(greeting)]);
    expect((await build.run('help')).problem.message).toContain(message);
  });
});

describe('settings', () => {
  test("allProjects come before each project's script", async () => {
    const build = withSettings(
      { allProjects: [greeting] },
      { a: ({ tasks }) => tasks.named('greet').configure((task) => task.actions.clear()) },
    );
    const { outcomes } = await build.run('greet', { continueAfterFailure: true });
    expect(outcomes).toEqual({ ':greet': 'failed', ':a:greet': 'up-to-date' });
  });

  test("a plugin adds projects and conventions once, and the script's own values win", async () => {
    const seen = [];
    const note = (id) => definePlugin(id, ({ name }) => void seen.push(`${id} ${name}`));
    const common = defineSettingsPlugin('common', () => ({ name: 'common', allProjects: [note('first')] }));
    const company = defineSettingsPlugin('company', ({ name }) => ({ plugins: [common], include: [`${name}-*`] }));
    const build = withSettings({ name: 'own', plugins: [company, common], allProjects: [note('second')] });
    const { output } = await build.write({ 'own-lib/file': '' }).run('plugins');
    expect(seen).toEqual(['first own', 'second own', 'first own-lib', 'second own-lib']);
    expect(output[':plugins']).toMatch(/^common .*\n {4}applied by: settings plugin 'company'$/m);
    expect(output[':plugins']).toMatch(/^second .*\n {4}applied by: the settings script$/m);
  });

  const returning = (value) => ({ plugins: [defineSettingsPlugin('odd', () => value)] });
  test.each([
    [{ plugins: [greeting] }, "One for projects goes under 'allProjects'."],
    [{ allProjects: returning({}).plugins }, "One for the settings goes under 'plugins'."],
    [returning({ inclde: [] }), "There is no setting 'inclde'."],
    [returning(undefined), 'The settings must be an object.'],
    [returning(Promise.resolve({})), 'The settings must be an object.'],
    [{ plugins: [...returning({}).plugins, ...returning({}).plugins] }, "Two different plugins with the id 'odd'"],
  ])('rejects wrong use %#', async (settings, message) => {
    expect((await withSettings(settings).run('help')).problem.message).toContain(message);
  });

  test('a project cannot apply a settings plugin', async () => {
    const { problem } = await new MemoryBuild((project) => project.apply(returning({}).plugins[0])).run('help');
    expect(problem.hint).toBe("List it under 'plugins' in settings.treadle.ts.");
  });
});

describe('shared files', () => {
  const producer = (project) => {
    const make = project.tasks.register('make', (task) => {
      task.outputs.file('build/out');
      task.doLast(() => project.file('build/out').writeText(project.name));
    });
    project.share('notes', make);
  };
  const consumer =
    (...args) =>
    (project) => {
      const files = project.sharedFiles(...args);
      project.tasks.register('use', (task) => {
        task.inputs.files(files);
        task.doLast(async () =>
          console.log(...(await Promise.all((await files.files()).map((one) => one.readText())))),
        );
      });
    };

  test.each([
    [['notes', ':z'], [':z:make', ':m:use'], 'z\n'],
    [['notes', ':z', ':a'], [':a:make', ':z:make', ':m:use'], 'z a\n'],
    [['notes'], [':a:make', ':z:make', ':m:use'], 'a z\n'],
  ])('%j carries the tasks, whichever project is configured first', async (args, tasks, text) => {
    const { planned, output } = await new MemoryBuild({ a: producer, m: consumer(...args), z: producer }).run('use');
    expect(planned).toEqual(tasks);
    expect(output[':m:use']).toBe(text);
  });

  test('a string is relative to the project that shares it, and calls add up', async () => {
    const a = (project) => [project.share('notes', 'one'), project.share('notes', 'two')];
    const build = new MemoryBuild({ '.': consumer('notes', ':a'), a }).write({ 'a/one': '1', 'a/two': '2' });
    expect((await build.run('use')).output[':use']).toBe('1 2\n');
  });

  test.each([
    [consumer('ntoes', ':a'), "Project ':a' shares no files named 'ntoes'. Did you mean 'notes'?"],
    [consumer('ntoes'), "No project shares files named 'ntoes'. Did you mean 'notes'?"],
    [consumer('notes', 'a'), "which is not a project of this build. Did you mean ':' or ':a'?"],
    [consumer(':a', 'notes'), "Shared files need a name first, but got ':a'."],
    [(project) => project.sharedFiles('notes').files(), 'are read before all scripts have run.'],
    [(project) => project.tasks.register('use', () => project.share('late', 'x')), "shares 'late' too late"],
  ])('rejects wrong use %#', async (script, text) => {
    const { problem } = await new MemoryBuild({ '.': script, a: producer }).run('use');
    expect(`${problem.message} ${problem.hint}`).toContain(text);
    expect(problem.location.file).toMatch(/plugins\.test\.ts$/);
  });
});
