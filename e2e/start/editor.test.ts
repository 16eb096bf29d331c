import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { libraryScript, REPOSITORY, script, settings, Workspace } from '../support/workspace.ts';

const FILES = {
  'settings.treadle.ts': settings('app'),
  'libs.versions.toml': '[libraries]\ngson = "com.google.code.gson:gson:2.11.0"\n',
  'buildSrc/src/answer.ts': `import { EOL } from 'node:os';
import { DefaultTask, Input, type Property } from '@treadle/core';
export class Answer extends DefaultTask {
  /** What the answer is. */
  @Input readonly value!: Property<number>;
}
console.log(EOL, import.meta.dirname);`,
  'app/build.treadle.ts': libraryScript(
    "java.dependencies.api(java.libs.gson);\ntasks.register('answer', Answer, (task) => task.value.set(42));",
    "import { Answer } from '#buildSrc/answer';",
  ),
};

/** Speaks to TypeScript's own language server, as an editor does. */
async function openInEditor(build, file) {
  const server = spawn(join(REPOSITORY, 'node_modules/.bin/tsc'), ['--lsp', '--stdio'], { detached: true });
  onTestFinished(() => process.kill(-server.pid, 'SIGKILL'));
  const waiting = [];
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const ask = (method, params) => new Promise((resolve) => send({ id: waiting.push(resolve), method, params }));
  let received = '';
  server.stdout.setEncoding('latin1').on('data', (text) => {
    received += text;
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(received) ?? [];
      if (!header || received.length < header.length + Number(length)) return;
      const { id, method, result } = JSON.parse(received.substr(header.length, length));
      received = received.slice(header.length + Number(length));
      if (!method) waiting[id - 1](result);
      else if (id !== undefined) send({ id, result: null });
    }
  });

  const textDocument = { uri: pathToFileURL(build.path(file)).href };
  const text = build.read(file);
  await ask('initialize', { processId: null, rootUri: pathToFileURL(build.root).href, capabilities: {} });
  send({ method: 'initialized', params: {} });
  const opened = { ...textDocument, languageId: 'typescript', version: 1, text };
  send({ method: 'textDocument/didOpen', params: { textDocument: opened } });
  const after = (prefix) => {
    const lines = text.slice(0, text.indexOf(prefix) + prefix.length).split('\n');
    return { textDocument, position: { line: lines.length - 1, character: lines.at(-1).length } };
  };
  return {
    completions: async (prefix) =>
      (await ask('textDocument/completion', after(prefix))).items.map(({ label }) => label),
    hover: async (prefix) => (await ask('textDocument/hover', after(prefix))).contents.value,
    errors: async () =>
      (await ask('textDocument/diagnostic', { textDocument })).items
        .filter(({ severity }) => severity === 1)
        .map(({ message }) => message),
  };
}

test('an editor has completion, docs and errors in a fresh clone with no package.json, after any build', async () => {
  const first = new Workspace(FILES);
  await first.succeed('editor');
  expect(first.read('tsconfig.json')).not.toContain(REPOSITORY);
  const clone = new Workspace({ ...FILES, 'tsconfig.json': first.read('tsconfig.json') });
  // The second time, a daemon has the answer at hand.
  await clone.succeed('help');
  clone.remove('.treadle');
  await clone.succeed('help');

  const editor = await openInEditor(clone.edit('app/build.treadle.ts', '42', "'42'"), 'app/build.treadle.ts');
  expect(await editor.completions('java.libs.')).toEqual(['gson']);
  expect(await editor.completions('java.dependencies.')).toContain('testImplementation');
  expect(await editor.hover('task.val')).toContain('What the answer is.');
  expect(await editor.hover('export default define')).toContain('Defines how the project');
  expect(await editor.errors()).toEqual([expect.stringContaining(`'"42"' is not assignable`)]);
});

test("a tsconfig.json of the build's own is kept, and the advice for it works", async () => {
  const build = new Workspace({ ...FILES, 'tsconfig.json': '{ "include": ["web"] }' });
  const { stdout } = await build.succeed('editor');
  expect(build.read('tsconfig.json')).toBe('{ "include": ["web"] }');
  build.write({ 'tsconfig.sources.json': build.read('tsconfig.json'), 'tsconfig.json': /\{.*\}/.exec(stdout)[0] });
  const editor = await openInEditor(build, 'app/build.treadle.ts');
  expect(await editor.completions('java.libs.')).toEqual(['gson']);
  expect(await editor.errors()).toEqual([]);
});

test('checkScripts reports each type error at its line, and needs no tsconfig.json', async () => {
  const nested = { 'samples/one/settings.treadle.ts': settings(), 'samples/one/build.treadle.ts': script('wrong();') };
  const build = new Workspace({ ...FILES, ...nested, 'web/page.ts': 'wrong();' }, { name: 'a (1,2) b' });
  expect((await build.succeed('checkScripts', { cwd: 'app' })).stdout).toBe('The scripts have no type errors.\n');
  expect(build.exists('tsconfig.json')).toBe(false);

  build.edit('app/build.treadle.ts', '42', "'42'").edit('app/build.treadle.ts', 'libs.gson', 'libs.json');
  build.write({ 'buildSrc/src/unused.ts': '\uFEFF\r\nexport const n: number = true;\r\n' });
  const { stderr } = await build.fail('checkScripts');
  expect(stderr.match(/(?<=^ {2}at ).*/gm)).toEqual([
    'app/build.treadle.ts:4:33',
    'app/build.treadle.ts:5:59',
    'buildSrc/src/unused.ts:2:14',
  ]);
  expect(stderr).toContain("Property 'json' does not exist");
  expect(stderr).toContain('The scripts have 3 type errors.');
});

test('checkScripts fails for a script that throws, since the types of its plugins may be missing', async () => {
  const build = new Workspace({ 'build.treadle.ts': script("throw new Error('No.');") });
  expect((await build.fail('checkScripts')).stderr).toContain('fail when run');
});
