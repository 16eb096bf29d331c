import { expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { script, settings, Workspace } from '../support/workspace.ts';
import { Terminal } from './terminal.ts';

const workspace = () =>
  new Workspace({
    'settings.treadle.ts': settings('app', 'libs/util'),
    'build.treadle.ts': script(`console.log('noise');
      tasks.register('broken', () => { throw new Error('It cannot be configured.'); });
      if (project.providers.property('more').orUndefined()) tasks.register('extra');`),
    'app/build.treadle.ts': script(
      "project.apply(application); tasks.register('odd $(echo) name');",
      "import { application } from '@treadle/plugin-application';",
    ),
    'libs/util/build.treadle.ts': script("tasks.register('polish', (task) => { task.description = 'Two\\nlines.'; });"),
    'a folder/notes.txt': '',
  });

const SHELLS = {
  bash: [['bash', '--norc'], 'source <(treadle completion bash)'],
  zsh: [['zsh', '-f'], 'autoload -U compinit && compinit -u -D && source <(treadle completion zsh)'],
  fish: [['fish', '--no-config', '-C', 'set fish_autosuggestion_enabled 0'], 'treadle completion fish | source'],
};

test.each(Object.keys(SHELLS))('Tab completes in %s', async (name) => {
  const build = workspace();
  await build.succeed('wrapper');
  const [shell, load] = SHELLS[name];
  const terminal = new Terminal(build, shell);
  await terminal.enter(`${load}; printf 'is %s\\n' ready`, 'is ready');
  for (const [typed, completed] of [
    ['treadle compileJ', 'treadle compileJava'],
    ['./treadlew :libs:util:po', './treadlew :libs:util:polish'],
    ['treadle run --ar', 'treadle run --args'],
    ['treadle --rerun-t', 'treadle --rerun-tasks'],
    ['treadle init --type=java-l', 'treadle init --type=java-library'],
    ['treadle -p li', 'treadle -p libs/'],
    ['treadle odd', 'treadle odd\\ \\$\\(echo\\)\\ name'],
  ]) {
    terminal.type(typed);
    await terminal.press(['Tab'], completed);
    await terminal.press(['C-u'], '');
  }
  expect(terminal.screen).not.toContain('noise');
  expect(daemonsIn(build.home)).toEqual([]);
});

test('what is offered depends on the words before it', async () => {
  const build = workspace();
  const answer = async (line) => (await build.succeed(['__complete', `treadle ${line}`])).stdout;
  const offered = async (line) => (await answer(line)).match(/^.*(?=\t)/gm) ?? [];
  expect(await offered('')).toEqual(expect.arrayContaining(['init', 'broken', 'jar', 'polish', 'tasks']));
  expect(await offered("-p 'libs/util' ")).not.toContain('jar');
  expect(await answer('libs:util:pol')).toBe('words\nlibs:util:polish\tTwo lines.\n');
  expect(await offered('jar ini')).toEqual([]);
  expect(await offered('-Pmore=yes -x ex')).toEqual(['extra']);
  expect(await offered('test --tests jar --fail')).toEqual(['--fail-fast']);
  expect(await offered('help --task pol')).toEqual(['polish']);
  expect(await offered('completion ')).toEqual(['bash', 'zsh', 'fish']);

  build.write({ 'build.treadle.ts': 'not a script' });
  expect(await offered('wr')).toEqual(['wrapper']);
  expect((await build.fail('completion csh', { code: 2 })).stderr).toContain("no completion for 'csh'");
});
