import fs from 'node:fs';
import { expect, test } from 'vitest';
import { hasEnded } from '../support/daemons.ts';
import { isRunning } from '../support/processes.ts';
import { applicationScript, script, Workspace } from '../support/workspace.ts';

const COPY = "import { Sync } from '@treadle/plugin-base';";

/** Each look for changes asks for the list of projects, which these settings count in a file beside the build. */
const COUNTING_SETTINGS = `import { appendFileSync } from 'node:fs';
  import { defineSettings } from '@treadle/core';
  const countLook = () => (appendFileSync(new URL('../looks', import.meta.url), '.'), []);
  export default defineSettings({ include: ['libs/*', countLook] });`;

/**
 * Starts `--continuous`. `after` makes a change, and waits for the next build, which has to print `text`.
 * `expectNoBuildUntil` needs the counting settings. It holds that the next build is the one for an edit of `input`.
 */
async function watching(build, args) {
  const running = build.start(`${args} -t`);
  const builds = () => running.seen.stdout.split('Waiting for changes').length - 1;
  const after = async (change, text = '') => {
    const [count, { stdout, stderr }] = [builds(), running.seen];
    change();
    await expect.poll(builds, { timeout: 60_000 }).toBe(count + 1);
    // Standard error is another pipe, and may be read later.
    const printed = () => running.seen.stdout.slice(stdout.length) + running.seen.stderr.slice(stderr.length);
    await expect.poll(printed).toContain(text);
  };
  const expectNoBuildUntil = async (input) => {
    const restarts = () => running.seen.stdout.split('Building again').length - 1;
    // A write in a watched folder brings the next look forward.
    const looks = () => build.write({ nudge: '' }).read('../looks').length;
    const [count, before] = [builds(), looks()];
    // The first may have begun too early, and the second is over when the third begins.
    await expect.poll(looks, { interval: 100 }).toBeGreaterThanOrEqual(before + 3);
    await after(() => build.save({ [input]: 'last' }), `because of a change to '${input}'`);
    expect([builds(), restarts()]).toEqual([count + 1, count]);
  };
  await after(() => {});
  return { ...running, builds, after, expectNoBuildUntil };
}

test.each(['--daemon', '--no-daemon'])(
  'it rebuilds on each kind of change, and survives errors, with %s',
  async (flag) => {
    const body = "tasks.register('copy', Sync, (task) => task.from('in', { include: '**/*.txt' }).into('build/out'));";
    const build = new Workspace({
      'settings.treadle.ts': COUNTING_SETTINGS,
      'build.treadle.ts': script(body, COPY),
      'in/a.txt': '1',
    });
    const { after, expectNoBuildUntil, child, done } = await watching(build, `copy ${flag}`);

    // In place, but never empty in between.
    const overwrite = (name, text) => fs.writeFileSync(build.path(name), text, { flag: 'r+' });
    await after(() => overwrite('in/a.txt', '2'), "because of a change to 'in/a.txt'");
    await after(() => fs.renameSync(build.write({ 'in/.a.swp': '3' }).path('in/.a.swp'), build.path('in/a.txt')));
    expect(build.read('build/out/a.txt')).toBe('3');
    await after(() => build.save({ 'in/new/deep/b.txt': 'b' }));
    await after(() => build.remove('in/a.txt'));
    expect(fs.readdirSync(build.path('build/out'))).toEqual(['new']);

    await after(() => build.save({ 'build.treadle.ts': 'export default {{' }), 'Syntax error');
    await after(
      () => build.save({ 'build.treadle.ts': script(body, `${COPY} import './later.ts';`) }),
      "Cannot find './later.ts'",
    );
    await after(() => build.save({ 'later.ts': '' }), 'BUILD SUCCESSFUL');
    await after(() => build.save({ 'libs/x/build.treadle.ts': script(body, COPY) }), ':libs:x:copy');

    // Neither a file outside the inputs nor a save without a change counts.
    build.write({ 'in/notes.md': '' });
    overwrite('in/new/deep/b.txt', 'b');
    await expectNoBuildUntil('in/last.txt');
    child.kill('SIGINT');
    expect((await done).code).toBe(130);
  },
);

test('it is not set off by its own outputs, even among its inputs', async () => {
  const build = new Workspace({
    'data/source': '',
    'settings.treadle.ts': COUNTING_SETTINGS,
    'build.treadle.ts': script(`tasks.register('stamp', (task) => {
      task.inputs.dir('data');
      task.outputs.file('data/made/stamp');
      task.doLast(() => project.file('data/made/stamp').writeText(String(Math.random())));
    });`),
  });
  const { after, builds, expectNoBuildUntil } = await watching(build, 'stamp');
  await after(() => build.save({ 'data/source': 'edited' }));
  await expectNoBuildUntil('data/other');
  expect(builds()).toBe(3);
});

test('it restarts a running program, also after a compile error', async () => {
  const main = (text) => ({
    'src/main/java/Main.java': `public class Main { public static void main(String[] args) throws Exception {
      System.out.println(${text} + ProcessHandle.current().pid() + "."); Thread.sleep(200_000); } }`,
  });
  const build = new Workspace({ 'build.treadle.ts': applicationScript('Main'), ...main('"first "') });
  const running = build.start('run --continuous');
  await running.shows('first ');
  const first = Number(/first (\d+)\./.exec(running.seen.stdout)[1]);

  build.save(main('broken'));
  await running.shows('cannot find symbol');
  expect(isRunning(first)).toBe(false);
  build.save(main('"second "'));
  await running.shows('second ');
  // Stopping the program to build again is no failure.
  expect(running.seen.stdout + running.seen.stderr).not.toMatch(/:run FAILED|INTERRUPTED/);
  running.child.kill('SIGINT');
  expect((await running.done).code).toBe(130);
  await hasEnded(Number(/second (\d+)\./.exec(running.seen.stdout)[1]));
});

test('it goes on in a new daemon when a plugin changes', async () => {
  const plugin = (text) => ({ 'node_modules/my-treadle/index.js': `export const text = '${text}';` });
  const build = new Workspace({
    'build.treadle.ts': script("console.log(text); tasks.register('t');", "import { text } from 'my-treadle';"),
    'node_modules/my-treadle/package.json': '{ "name": "my-treadle", "type": "module", "main": "index.js" }',
    ...plugin('old text'),
  });
  const { after } = await watching(build, 't');
  await after(() => build.save(plugin('new text')), 'new text');
});

test('a wrong command line ends it', async () => {
  await new Workspace({ 'build.treadle.ts': script('') }).fail('nosuchtask -t', { code: 2 });
});
