import { expect, test } from 'vitest';
import { script, Workspace } from '../support/workspace.ts';

const create = () =>
  new Workspace({
    'build.treadle.ts': script(`console.log('noise');
      const add = (name, configure = () => {}) => tasks.register(name, (task) => configure(task.doLast(() => console.log('ran'))));
      add('fetch');
      const make = add('make', (task) => task.dependsOn('fetch').outputs.file('made'));
      add('lint', (task) => task.mustRunAfter('make'));
      add('tidy');
      add('try', (task) => task.finalizedBy('tidy').inputs.files(make));
      add('all', (task) => task.dependsOn('make', 'try', 'lint'));`),
  });

test('graph prints a tree, runs nothing, and keeps what scripts print apart', async () => {
  expect(await create().succeed('graph all')).toMatchObject({
    stderr: 'noise\n',
    stdout: String.raw`:all
+--- :make
|    \--- :fetch
+--- :try
|    +--- :make (*)
|    \--- finalized by :tidy
\--- :lint

(*) What it needs is shown above.
`,
  });
});

test('graph obeys -x, and tells the kinds of edges apart', async () => {
  const { stdout } = await create().succeed('graph try lint -x fetch --format dot');
  expect(stdout.match(/".*->.*/g)).toEqual([
    '":try" -> ":make";',
    '":try" -> ":tidy" [style=dashed, label="finalized by"];',
    '":lint" -> ":make" [style=dashed, label="must run after"];',
  ]);
  expect(stdout).not.toContain('fetch');
});

test.each([
  ['graph al1', "Did you mean 'all'?"],
  ['graph all --format svg', "'svg' is not a format of 'graph'."],
])("'%s' is wrong usage", async (args, text) => {
  expect(await create().fail(args, { code: 2 })).toMatchObject({ stdout: '', stderr: expect.stringContaining(text) });
});
