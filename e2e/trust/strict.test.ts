import { expect, test } from 'vitest';
import { script, settings, Workspace } from '../support/workspace.ts';

const IMPORTS =
  "import fs, { readFileSync } from 'node:fs'; import { readFile, open, cp } from 'node:fs/promises'; import { tmpdir } from 'node:os';";

const withAction = (action, declarations = '') =>
  new Workspace({
    'settings.treadle.ts': settings('app'),
    'app/build.treadle.ts': script(
      `const at = (name) => project.file(name).path; tasks.register('t', (task) => {
        task.inputs.files(project.fileTree('src', { include: '**/*.txt' })); task.outputs.dir('build/out'); task.outputs.cacheIf(() => true); ${declarations}
        task.doLast(async () => { ${action} });
      });`,
      IMPORTS,
    ),
    'app/src/a.txt': 'a',
    'app/src/b.md': 'b',
    "app/it's.json": '{}',
    'node_modules/x/index.js': '',
  });

const READS = ["reads 'app/it's.json'", "task.inputs.file('it\\'s.json');"];
const WRITES = ["writes 'app/build/extra'", "task.outputs.file('build/extra');"];

test.each([
  [`await project.file("it's.json").readText();`, ...READS],
  [`readFileSync(at("it's.json"));`, ...READS],
  [`await readFile(new URL("it's.json", import.meta.url));`, ...READS],
  [`await new Promise((done) => fs.readFile("app/it's.json", done));`, ...READS],
  [`await fs.createReadStream(at("it's.json")).toArray();`, ...READS],
  [`await (await open(at("it's.json"))).close();`, ...READS],
  [`await cp(at("it's.json"), at('build/out/copy'));`, ...READS],
  ["readFileSync(at('src/b.md'));", "reads 'app/src/b.md'", "task.inputs.file('src/b.md');"],
  ["fs.existsSync(at('../optional'));", "looks at 'optional'", "task.inputs.files('../optional');"],
  ["try { readFileSync(at('optional')); } catch {}", "reads 'app/optional'", "task.inputs.files('optional');"],
  ["await project.file('build/extra').writeText('');", ...WRITES],
  ["fs.writeFileSync(at('build/extra'), '');", ...WRITES],
  ["fs.closeSync(fs.openSync(at('build/extra'), 'a'));", ...WRITES],
])('%s fails, and passes with the line that is suggested', async (action, finding, line) => {
  const { stderr } = await withAction(action).fail('t --strict');
  expect(stderr).toContain(`Task ':app:t' ${finding}, which it does not declare.\n  at app/build.treadle.ts:5:`);
  expect(stderr).toContain(`Add to the task:\n    ${line}\n\n`);
  await withAction(action, line).succeed('t --strict');
});

test("declared files, and files that are not the project's, are fine", async () => {
  await withAction(`
    for (const file of await project.fileTree('src', { include: '**/*.txt' }).files()) fs.copyFileSync(file.path, at('build/out/' + file.name));
    fs.mkdirSync(at('build/out/deep/er'), { recursive: true });
    readFileSync(at('build/out/a.txt'));
    readFileSync(at('../node_modules/x/index.js'));
    fs.rmSync(fs.mkdtempSync(tmpdir() + '/scratch'), { recursive: true });`).succeed('t --strict');
});

test('listing a folder counts, also when a declared file is in it', async () => {
  const { stderr } = await withAction("fs.readdirSync(at('.'));").fail('t --strict');
  expect(stderr).toMatch(/lists 'app', which it does not declare.*task.inputs.dir\('.'\);/s);
});

test('neither an earlier run nor a cache entry from without --strict passes for checked', async () => {
  const careless = withAction(`readFileSync(at("it's.json"));`);
  await careless.succeed('t');
  expect((await careless.fail('t --strict --why')).stdout).toContain('It has not run under --strict before.');

  const careful = withAction('');
  await careful.succeed('t --strict');
  for (const args of ['t', 't --strict']) expect((await careful.succeed(args)).tasks[':app:t']).toBe('UP-TO-DATE');
});
