import { expect, onTestFinished, test } from 'vitest';
import { Terminal } from '../start/terminal.ts';
import { killDaemonsIn } from '../support/daemons.ts';
import { script, Workspace } from '../support/workspace.ts';

const LONG = 'a-task-with-a-name-that-is-longer-than-a-narrow-window';
const ASK = 'printf "Name? "; read name; echo "Hello, $name."';
const RAW = 'echo raw 1; until [ -e more ]; do sleep 0.05; done; echo raw 2; echo raw 3';
const SCRIPT = script(
  `const until = async (name) => { while (!existsSync(name)) await delay(20, 0, { signal: project.context.signal }); };
  const add = (name, action, ...needs) => tasks.register(name, (task) => task.dependsOn(needs).doLast(action));
  add('quick', () => console.log('quick output\\n'.repeat(60).trim()));
  add('tests', async (task) => {
    project.context.reportDownload({ name: 'a.jar', bytes: 2_500_000, isComplete: true });
    for (const outcome of ['passed', 'passed', 'failed']) task.reportTest({ suite: 'S', name: 'n', outcome, durationMs: 1 });
    await until('go');
    for (let line = 1; line <= 40; line++) console.log('line ' + line);
  }, 'quick');
  add('${LONG}', async (task) => {
    task.reportProgress({ message: 'odd \\x1b[2J\\n名前 text', done: 1, total: 2 });
    await until('go');
  }, 'quick');
  add('raw', () => execSync('${RAW}', { stdio: 'inherit' }), 'tests', '${LONG}');
  add('ask', () => project.exec({ command: 'sh', args: ['-c', '${ASK}'], inheritInput: true }), 'raw');
  add('serve', async () => {
    console.log('serving ' + (await project.file('page').readText()));
    await until('never');
  }).configure((task) => { task.restartsOnChange = true; task.inputs.file('page'); });`,
  `import { execSync } from 'node:child_process'; import { existsSync } from 'node:fs';
   import { setTimeout as delay } from 'node:timers/promises';`,
);

function open() {
  const build = new Workspace({ 'build.treadle.ts': SCRIPT, page: 'one' });
  onTestFinished(() => killDaemonsIn(build.home));
  const terminal = new Terminal(build, ['env', 'PS1=$ ', 'sh']);
  /** The screen is cleared first, so that the build starts on the top row. */
  const start = async (command) => {
    await terminal.shows(/^\$$/m);
    terminal.type(`printf '\\033[H\\033[2J\\033[3J'; ${command}; echo "exit $?"\n`);
  };
  const leftBehind = () => terminal.history().replace(/ in \d+m?s$/gm, '');
  return { build, terminal, start, leftBehind };
}

test.each(['--daemon', '--no-daemon'])(
  'with %s, progress follows the window and leaves only the output',
  async (flag) => {
    const { build, terminal, start, leftBehind } = open();
    await start(`treadle ask --max-workers 2 ${flag}`);
    await terminal.shows(
      new RegExp(
        String.raw`quick output\n\n\[=+ +\]  20%  1/5 tasks  \d+s\n3 tests, 1 failed  1 download, 2.5 MB\n` +
          String.raw`> :${LONG}  \d+s  \[1/2\] odd  \[2J 名前 text\n> :tests  [1-9]\d*s  3 tests, 1 failed\n*$`,
      ),
    );
    terminal.resize(28, 20);
    await terminal.shows(/quick output\n\n20% .*\n3 tests.*\n> \.\.\S+-window {2}\d+s\n> :tests .*\n*$/);
    terminal.resize(60, 8);
    await terminal.shows(/quick output\n\n\[=+ +\] .*\n3 tests.*\n*$/);
    terminal.resize(80, 24);

    build.write({ go: '' });
    // The daemon's client goes on drawing while the child runs. Without a daemon the status makes way.
    await terminal.shows(flag === '--daemon' ? /raw 1\n\n\[=+ +\] / : /raw 1\n*$/);
    build.write({ more: '' });
    await terminal.shows(/Name\?\n*$/);
    await terminal.enter('Ada', 'exit 0');
    await terminal.shows(/^\$$/m);
    const lines = Array.from({ length: 40 }, (_, index) => `line ${index + 1}\n`).join('');
    const text = leftBehind();
    expect(text).toContain(`> Task :tests\n${lines}`);
    expect(text).toContain('raw 1\nraw 2\nraw 3\n');
    expect(text).toMatch(
      /> Task :ask\nName\? Ada\nHello, Ada.\n\nBUILD SUCCESSFUL\n5 actionable tasks: 5 executed\nexit 0\n\$\n*$/,
    );
    const isExpected = /^(> Task :\S+|quick output|(line|raw) \d+|)$/;
    expect(
      text
        .slice(0, text.indexOf('Name?'))
        .split('\n')
        .filter((line) => !isExpected.test(line)),
    ).toEqual([]);
    expect(terminal.history({ colours: true })).toContain('\u001b[32mBUILD SUCCESSFUL');
  },
);

test.each(['--daemon', '--no-daemon'])(
  'with %s, a restart is no failure, and Ctrl-C leaves no progress',
  async (flag) => {
    const { build, terminal, start, leftBehind } = open();
    await start(`NO_COLOR=1 treadle serve -t ${flag}`);
    await terminal.shows(/serving one\n\n\[ +\] {2}0%.*\n> :serve/);
    build.save({ page: 'two' });
    await terminal.shows(/serving two\n\n\[ +\] {2}0%.*\n> :serve/);
    await terminal.press(['C-c'], 'BUILD INTERRUPTED');
    await terminal.shows(/^\$$/m);
    expect(leftBehind().split(/\n+/).slice(0, 9)).toEqual([
      '> Task :serve',
      'serving one',
      "Building again, because of a change to 'page'.",
      '> Task :serve',
      'serving two',
      '^C',
      '> Task :serve FAILED',
      'BUILD INTERRUPTED',
      '1 actionable task: 1 executed',
    ]);
    expect(leftBehind()).not.toContain('%');
    expect(terminal.history({ colours: true })).not.toContain('\u001b');
  },
);
