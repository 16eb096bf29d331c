import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { script, Workspace } from '../support/workspace.ts';

const PAGE = 'build/reports/build/index.html';
const TRACE = 'build/reports/build/trace.json';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const panelOf = (page) => region(page, 'Selected task');
const listed = (page, name) => panelOf(page).getByRole('list', { name }).getByRole('listitem').allInnerTexts();
const drawn = (page) => page.getByRole('navigation', { name: 'Graph' }).getByRole('link');
const selection = (page) => expect.poll(() => panelOf(page).getByRole('heading', { level: 2 }).innerText());
const dataOf = (build) => JSON.parse(/id="data">(.*?)<\/script>/s.exec(build.read(PAGE))[1]);

test("an example's report can be searched and read with the keyboard alone, in light and dark", async () => {
  const build = Workspace.example('release-notes');
  await build.succeed('assemble');
  expect(build.exists(PAGE)).toBe(false);
  const { stdout } = await build.write({ 'changes/new.txt': 'Added a report.' }).succeed('hello assemble --report');
  expect(stdout).toMatch(/actionable tasks: .*\n\nBuild report: \S+\n$/);
  expect(stdout).toContain(pathToFileURL(build.path(PAGE)).href);

  const page = await openPage(build.path(PAGE));
  const requests = await page.evaluate(() => performance.getEntriesByType('resource').length);
  expect([await page.title(), requests]).toEqual(['Build successful: release-notes', 0]);
  expect(await drawn(page).count()).toBe(5);

  await page.keyboard.press('/');
  await page.keyboard.type('NOTES');
  await expect.poll(() => page.getByRole('status').innerText()).toBe('Found 1 of 5 tasks.');
  await page.keyboard.press('Enter');
  await selection(page).toBe(':notes');
  expect(await listed(page, 'Reason')).toContain("Input file 'changes/new.txt' was added.");
  expect((await listed(page, 'Inputs')).join()).toMatch(/changes \d+ files\nchanges,title "Version 1.0"/);
  expect((await listed(page, 'Outputs')).join()).toMatch(/notesFile\s+build\/notes.md/);

  // The focus keeps what it waits for and what waits for it. The arrows then walk the graph.
  await page.keyboard.press('Tab');
  await page.keyboard.press('Space');
  await expect.poll(() => drawn(page).locator('span').allInnerTexts()).toEqual(['notes', 'bundle', 'assemble']);
  for (const key of ['Tab', 'Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await selection(page).toBe(':bundle');
  expect(await listed(page, 'Depends on')).toEqual([':versionFile', ':notes']);
  await page.goBack();
  await selection(page).toBe(':notes');

  await region(page, 'Timeline').getByTitle(':hello,').press('Enter');
  await selection(page).toBe(':hello');
  expect(await panelOf(page).locator('pre').innerText()).toBe('This is release-notes 1.0\n');

  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { color, backgroundColor } = await page.evaluate(() => ({ ...getComputedStyle(document.body) }));
    return [color, backgroundColor].map((rgb) => (Number(/\d+/.exec(rgb)) > 128 ? 'light' : 'dark')).join(' on ');
  };
  expect([await brightness('light'), await brightness('dark')]).toEqual(['dark on light', 'light on dark']);
});

test('the daemon reports the critical path, what the cache saved, and a build with nothing to do', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(`
      const writer = (name, wait) => tasks.register(name, (task) => {
        const file = layout.buildDirectory.file(name + '.txt');
        task.outputs.file(file);
        task.outputs.cacheIf(() => true);
        task.doLast(() => wait().then((took) => file.get().writeText(String(took))));
      });
      // The slow one is asked for first and ends last, so it takes longer however the quick one is held up.
      const outlast = async () => {
        const startedAt = performance.now();
        do await new Promise((done) => setTimeout(done, 5)); while (!parts[1].get().outcome);
        return Math.floor(performance.now() - startedAt);
      };
      const parts = [writer('slow', outlast), writer('quick', async () => 0)];
      tasks.register('all', (task) => task.dependsOn(...parts));`),
  });
  await build.succeed('slow all --report --max-workers 2');
  const slices = JSON.parse(build.read(TRACE)).traceEvents.filter(({ cat }) => cat === 'task');
  const [slow, quick, all] = slices;
  expect(slices.map(({ ph, name, args }) => [ph, name, args.critical])).toEqual([
    ['X', ':slow', true],
    ['X', ':quick', false],
    ['X', ':all', true],
  ]);
  expect(quick.tid).not.toBe(slow.tid);
  expect(all.ts).toBeGreaterThanOrEqual(slow.ts + slow.dur);

  build.remove('build');
  const { stdout, stderr } = await build.succeed('all --report --json');
  expect([stdout.includes('Build report'), stderr.includes('Build report')]).toEqual([false, true]);
  expect(dataOf(build).tasks[1].details.cachedRunMs).toBeGreaterThanOrEqual(Number(build.read('build/slow.txt')));
  const page = await openPage(build.path(PAGE));
  expect(await page.getByText('Saved by the cache').locator('..').innerText()).toMatch(/\d m?s\n2 tasks restored/);

  // Once the files have settled, the same command without the flag is answered from memory.
  const fromMemory = 'Nothing has changed since this command last found nothing to do.';
  await expect.poll(async () => (await build.succeed('all -i')).stdout, { timeout: 60_000 }).toContain(fromMemory);
  for (let round = 0; round < 3; round++) {
    const before = dataOf(build).startedAt;
    expect((await build.succeed('all -i --report')).stdout).not.toContain(fromMemory);
    const { startedAt, tasks } = dataOf(build);
    expect(startedAt).toBeGreaterThan(before);
    expect(tasks[1]).toMatchObject({ outcome: 'up-to-date', details: { outputs: [{ path: 'build/slow.txt' }] } });
  }
});

test('a failed build shows its failure first, keeps text as text, and holds no secret', async () => {
  const markup = '</script><img src=x onerror=alert(1)><!--';
  const odd = '<img src=x onerror=alert(1)> #%"\u202e';
  const build = new Workspace({
    'vault.txt': 'from-a-file-9183',
    'build.treadle.ts': script(`
      const { providers } = project;
      console.log('Configuring with', process.env.DEPLOY_TARGET);
      const odd = tasks.register(${JSON.stringify(odd)}, (task) => {
        task.description = ${JSON.stringify(markup)};
        task.inputs.property('user', providers.property('user'));
        task.inputs.property('dbPassword', 'written-in-the-script');
        task.outputs.file(layout.buildDirectory.file('odd'));
        task.doLast(() => {
          const secret = providers.of(() => 'from-a-file-' + 9183).secret().get();
          console.log(${JSON.stringify(`\u001b[31m${markup}\u001b[0m\0`)}, secret, task.inputs.properties.user);
          process.stdout.write(process.env.DEPLOY_TARGET.slice(0, 4));
          process.stdout.write(process.env.DEPLOY_TARGET.slice(4) + '\\n');
        });
      });
      const check = tasks.register('check', (task) => {
        task.dependsOn(odd);
        task.doLast(() => {
          task.reportTest({ suite: 'Shop', name: 'is quick', outcome: 'passed', durationMs: 3 });
          task.reportTest({ suite: 'Shop', name: ${JSON.stringify(markup)}, outcome: 'failed', durationMs: 1500, message: process.env.DEPLOY_TARGET });
          throw new Error('No way to https://ada:lovelace@' + process.env.DEPLOY_TARGET);
        });
      });
      tasks.register('ship', (task) => task.dependsOn(check));`),
  });
  build.env = { DEPLOY_TARGET: 'inner.example.test' };
  await build.fail('ship -Puser=the-earlier-user');
  const { output } = await build.fail('ship -Puser=the-later-user --report');
  expect(output).toContain('Build report: file://');
  const hidden = ['inner.example', 'earlier-user', 'later-user', 'in-the-script', 'file-9183', 'lovelace', build.base];
  for (const text of hidden) expect(build.read(PAGE) + build.read(TRACE)).not.toContain(text);

  const page = await openPage(build.path(PAGE));
  expect(await page.getByRole('heading').first().innerText()).toBe('Build failed');
  const failure = await page.getByRole('region').first().innerText();
  expect(failure).toMatch(
    /^Failure\s+:check\s+No way to https:\/\/‹secret›@‹\$DEPLOY_TARGET›\s+at build.treadle.ts:\d+/,
  );
  expect(failure).toContain(`Shop › ${markup}\n‹$DEPLOY_TARGET›`);
  expect(await region(page, 'Slowest tests').getByRole('link').allInnerTexts()).toEqual([
    `Shop › ${markup}`,
    'Shop › is quick',
  ]);
  await selection(page).toBe(':check');

  await panelOf(page).getByRole('list', { name: 'Depends on' }).getByRole('link').click();
  await selection(page).toBe(':<img src=x onerror=alert(1)> #%"\\u202e');
  expect(await listed(page, 'Reason')).toContain("Input 'user' changed.");
  expect(await listed(page, 'Inputs')).toEqual(['user "‹-Puser›"', 'dbPassword "‹secret›"']);
  expect(await panelOf(page).locator('pre').innerText()).toBe(`${markup}\\u0000 ‹secret› ‹-Puser›\n‹$DEPLOY_TARGET›\n`);
  expect(await page.locator('img').count()).toBe(0);

  await drawn(page).last().click();
  await expect.poll(() => listed(page, 'Reason')).toEqual(["It depends on ':check', which failed."]);
});

test('a build that fails while configuring has a report, and one that cannot be written fails nothing', async () => {
  const build = new Workspace({ 'build.treadle.ts': script("console.log('So far.'); throw new Error('No good.');") });
  const { stdout, stderr } = await build.fail('help --report --no-daemon -q');
  expect([stdout, stderr.includes('Build report: file://')]).toEqual(['So far.\n', true]);
  const page = await openPage(build.path(PAGE));
  expect(await region(page, 'Failure').innerText()).toMatch(/No good.\s+at build.treadle.ts:3/);
  expect(await region(page, 'Output outside tasks').innerText()).toContain('So far.');

  build.remove('build');
  const blocked = await build.write({ 'build.treadle.ts': script(''), build: '' }).succeed('help --report --no-daemon');
  expect(blocked.stderr).toContain('The build report was not written: ENOTDIR');
});

test('of a large graph, the page draws the part around the selected task', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(`
      for (let n = 0; n < 300; n++) tasks.register('step' + n, (task) => n > 0 && task.dependsOn('step' + (n - 1)));`),
  });
  await build.succeed('step299 --report --no-daemon -q');
  const page = await openPage(build.path(PAGE));
  await page.getByRole('searchbox').fill('step25');
  await expect.poll(() => drawn(page).count()).toBe(11);
  await page.getByRole('searchbox').press('Enter');
  await selection(page).toBe(':step25');
  await expect.poll(() => page.getByRole('status').innerText()).toContain('299 tasks. The graph shows the nearest 80.');
  expect(await drawn(page).locator('span').allInnerTexts()).toEqual(Array.from({ length: 80 }, (_, n) => `step${n}`));
});
