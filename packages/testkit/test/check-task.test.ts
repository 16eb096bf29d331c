import { randomUUID } from 'node:crypto';
import {
  CacheableTask,
  DefaultTask,
  Incremental,
  Input,
  InputDirectory,
  Internal,
  Option,
  OutputDirectory,
  TaskAction,
} from '@treadle/core';
import { checkTask, diskBuild, memoryBuild } from '@treadle/testkit';
import { expect, test, vi } from 'vitest';

@CacheableTask
class Shout extends DefaultTask {
  @Incremental @InputDirectory readonly source;
  @Option({ description: 'Ends each file.' }) @Input readonly ending;
  @Internal readonly undeclared;
  @OutputDirectory readonly target;
  forgetsRemovals = false;

  @TaskAction
  async run(changes) {
    for (const { type, file, relativePath } of changes.of(this.source)) {
      const output = this.target.get().file(relativePath);
      const ending = this.ending.get() + (this.undeclared.orUndefined() ?? '');
      if (type !== 'removed') await output.writeText((await file.readText()).toUpperCase() + ending);
      else if (!this.forgetsRemovals) await this.project.context.fileSystem.remove(output.path);
    }
  }
}

/** A well-behaved task, to which `spoil` adds one fault. */
function shouting(spoil = (_task, _project) => {}, create = memoryBuild) {
  const script = (project) =>
    project.tasks.register('shout', Shout, (task) => {
      task.source.set('src');
      task.ending.convention(project.providers.property('ending').orElse('!'));
      task.target.set('build/loud');
      spoil(task, project);
    });
  return create(script).write({ 'src/a.txt': 'a', 'src/b.txt': 'b', 'notes.txt': 'notes' });
}

function addAction(task, action) {
  task.outputs.cacheIf(() => true);
  task.doLast(action);
}

const writing = (text) => (task, project) =>
  addAction(task, async () => project.file('build/loud/more').writeText(await text(project)));

/** `--strict` cannot see into a process. */
const runningNode = (code) => (task, project) =>
  addAction(task, () => project.exec({ command: process.execPath, args: ['--eval', code] }));

test('a well-behaved task passes, and the build stays as it was', async () => {
  const build = shouting();
  await build.run('shout');
  const changes = {
    property: '-Pending=?',
    option: ['--ending', '. .'],
    file: (copy) => copy.write({ 'src/c.txt': 'c' }),
  };
  expect(await checkTask(build, 'shout', { changes })).toEqual({ inputFiles: ['src/a.txt', 'src/b.txt'] });
  expect((await build.run('shout')).outcomes).toEqual({ ':shout': 'up-to-date' });
  expect(await checkTask(build, ':shout --ending .', { files: ['notes.txt'] })).toEqual({ inputFiles: [] });
});

test.each([
  [
    'reads a file that it does not declare',
    writing((project) => project.file('notes.txt').readText()),
    /is not clean under --strict.*task\.inputs\.file\('notes\.txt'\)/s,
  ],
  [
    'writes a file that it does not declare',
    (task, project) => addAction(task, () => project.file('log.txt').writeText('')),
    /is not clean under --strict.*task\.outputs\.file\('log\.txt'\)/s,
  ],
  [
    'has a random input',
    (task) => task.ending.set(randomUUID()),
    /is not up to date on a second run.*Input 'ending' changed.*keep times and random values out/s,
  ],
  [
    'is never up to date',
    (task) => task.outputs.upToDateWhen(() => false),
    /is not up to date on a second run.*Remove the condition/s,
  ],
  [
    'moves its output',
    (task) => task.target.set(`build/${randomUUID()}`),
    /is not up to date on a second run.*Output 'target' moved.*a fixed place/s,
  ],
  [
    'has an input that is rewritten in each build',
    (task, project) => {
      task.dependsOn(
        project.tasks.register('stamp', (stamp) => {
          stamp.outputs.upToDateWhen(() => false);
          stamp.outputs.file('src/stamp');
          stamp.doLast(() => project.file('src/stamp').writeText(randomUUID()));
        }),
      );
    },
    /is not up to date on a second run.*'src\/stamp' changed.*Something rewrites that input/s,
  ],
  [
    'is not cacheable',
    (task) => task.doLast(() => {}),
    /is not stored in the build cache.*doFirst or doLast added an action.*cacheIf.*cacheable: false/s,
  ],
  [
    'has a path as an input',
    (task, project) => task.inputs.property('folder', project.file('src').path),
    /is not restored from the build cache in another folder.*not the text of its path/s,
  ],
  [
    'counts absolute paths',
    (task) => task.inputs.file('notes.txt').withPathSensitivity('absolute'),
    /is not restored from the build cache in another folder.*@PathSensitive/s,
  ],
  [
    'writes a path',
    writing((project) => project.file('src').path),
    /writes the path of its folder into 'build\/loud\/more'.*relative to the project/s,
  ],
  [
    'writes a random value',
    writing(() => randomUUID()),
    /writes another 'build\/loud\/more' when it runs again with the same inputs.*reproducible: false/s,
  ],
  [
    'forgets removed files',
    (task) => (task.forgetsRemovals = true),
    /leaves another 'build\/loud\/a.txt' after 'src\/a.txt' was removed.*An incremental action must/s,
  ],
  ['is skipped', (task) => task.onlyIf(() => false), /has nothing to do: its first outcome is skipped/],
  ['has no actions', (task) => task.actions.clear(), /has nothing to do.*It has no actions/s],
  ['fails', (task) => task.source.set('missing'), /the build fails on its first run.*'missing'.* does not exist/s],
])('a task that %s is found out', async (_fault, spoil, message) => {
  await expect(checkTask(shouting(spoil), 'shout')).rejects.toThrow(message);
});

test.each([
  [
    'copies an undeclared file',
    "fs.copyFileSync('notes.txt', 'build/loud/notes')",
    /does not run again after 'notes.txt' was edited.*writes another 'build\/loud\/notes'.*@InputFile/s,
  ],
  [
    'needs an undeclared file',
    "fs.readFileSync('notes.txt')",
    /does not run again after 'notes.txt' was removed.*a forced run fails.*@InputFile/s,
  ],
  [
    'writes an undeclared file',
    "fs.writeFileSync('build/log', '')",
    /writes 'build\/log', which the build cache does not restore.*@OutputFile/s,
  ],
])('a task whose process %s is found out', async (_fault, code, message) => {
  const build = shouting(runningNode(code), diskBuild);
  await expect(checkTask(build, 'shout', { files: ['notes.txt'] })).rejects.toThrow(message);
});

test('a task without outputs is found out', async () => {
  const build = memoryBuild(({ tasks }) => tasks.register('lint', (task) => task.doLast(() => {})));
  await expect(checkTask(build, 'lint')).rejects.toThrow(/not up to date on a second run.*Declare what it writes/s);
});

test('a value that is not declared is found out by the change that the test names', async () => {
  const internal = shouting((task, { providers }) => task.undeclared.set(providers.of(() => process.env.SHOUT_END)));
  const changes = { ending: '-Pending=?', variable: () => vi.stubEnv('SHOUT_END', '?') };
  await expect(checkTask(internal, 'shout', { changes }).finally(vi.unstubAllEnvs)).rejects.toThrow(
    /does not run again after the change 'variable'.*in place of @Internal.*providers\.env/s,
  );
});

test('each waiver leaves the other checks on', async () => {
  const check = (spoil, options) => checkTask(shouting(spoil), 'shout', options);
  const passed = { inputFiles: ['src/a.txt', 'src/b.txt'] };
  const [random, uncached] = [writing(() => randomUUID()), (task) => task.outputs.cacheIf(() => false)];
  expect(await check(random, { reproducible: false })).toEqual(passed);
  expect(await check(uncached, { cacheable: false })).toEqual(passed);
  await expect(check(random, { cacheable: false })).rejects.toThrow('when it runs again with the same inputs');
  await expect(check(uncached, { reproducible: false })).rejects.toThrow('is not stored in the build cache');
});

test.each([
  [() => checkTask(shouting(), ''), 'checkTask takes a build from this testkit and a task'],
  [() => checkTask({}, 'shout'), 'checkTask takes a build from this testkit and a task'],
  [() => checkTask(shouting(), 'shuot'), 'Did you mean'],
  [() => checkTask(shouting(), 'shout', { files: ['src'] }), "'src', which is not a source file"],
])('%s is refused', async (misuse, message) => {
  await expect(misuse()).rejects.toThrow(message);
});
