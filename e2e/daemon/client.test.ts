import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { untilSettled } from '../support/file-times.ts';
import { script, TREADLE, Workspace } from '../support/workspace.ts';

/** Its first command has run. `expectServed` runs another, which the same daemon has to answer without a complaint. */
async function setUp(env = {}) {
  const build = new Workspace({
    'build.treadle.ts': script(
      "tasks.register('t', (task) => task.doLast(() => console.log(process.pid + 'ü€'.repeat(100_000))));",
    ),
  });
  const expectServed = async () => {
    const { stdout, stderr } = await build.succeed('-q t', { env });
    const [{ pid }, ...others] = daemonsIn(build.home);
    expect({ stderr, others, isWhole: stdout === `${pid}${'ü€'.repeat(100_000)}\n` }).toEqual({
      stderr: '',
      others: [],
      isWhole: true,
    });
  };
  await expectServed();
  const folder = join(build.home, 'daemons');
  const name = fs.readdirSync(folder).find((one) => one.endsWith('.code'));
  return { expectServed, file: join(folder, name) };
}

test.each([[{ NODE_OPTIONS: '' }], [{ NODE_OPTIONS: '--pending-deprecation' }], [{ NODE_PENDING_DEPRECATION: '1' }]])(
  'with %j, output that takes many reads arrives whole, and Node warns of nothing',
  async (env) => {
    await (await setUp(env)).expectServed();
  },
);

test.each([
  ['a bare socket where that is known to work', '', false],
  ['node:net where Node does not give that handle', 'delete process.binding;', true],
  ['node:net on a later Node', "Object.defineProperty(process.versions, 'node', { value: '99.0.0' });", true],
])('the client connects with %s', async (_name, preparation, usesNet) => {
  const build = new Workspace({
    'build.treadle.ts': script("tasks.register('t', (task) => task.doLast(() => console.log(process.pid)));"),
    '../client.cjs': `const net = require('node:net');
      const { connect } = net;
      net.connect = (options) => (console.error('node:net'), connect(options));
      ${preparation}
      require(${JSON.stringify(TREADLE)});`,
  });
  const { stdout, stderr } = await build.succeed('-q t', { command: [process.execPath, '../client.cjs'] });
  expect(daemonsIn(build.home).map(({ pid }) => `${pid}\n`)).toEqual([stdout]);
  expect(stderr).toBe(usesNet ? 'node:net\n' : '');
});

test("the client's compiled code is saved once, and again when any part of it is damaged", async () => {
  const { expectServed, file } = await setUp();
  const { ino } = fs.statSync(file);
  await expectServed();
  expect(fs.statSync(file).ino).toBe(ino);

  const flipAt = (share) => (bytes) =>
    bytes.map((byte, at) => (at === Math.floor(bytes.length * share) ? ~byte : byte));
  for (const damage of [
    flipAt(0),
    flipAt(0.4),
    flipAt(0.9),
    (bytes) => bytes.subarray(0, -100),
    () => Buffer.alloc(0),
  ]) {
    const damaged = damage(fs.readFileSync(file));
    fs.writeFileSync(file, damaged);
    await expectServed();
    expect(fs.readFileSync(file).equals(damaged)).toBe(false);
  }
});

test('code that others could have written is replaced', async () => {
  const { expectServed, file } = await setUp();
  fs.chmodSync(file, 0o666);
  await expectServed();
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
});

test('a look that was prompted before a command started does not count for it', async () => {
  const plugin = (text) => ({ 'node_modules/my-treadle/index.js': `export const text = '${text}';` });
  const answering = "process.on('SIGUSR2', () => require('node:fs').writeFileSync(`${__dirname}/answered`, ''));";
  const build = new Workspace({
    'build.treadle.ts': script("console.log(text); tasks.register('t');", "import { text } from 'my-treadle';"),
    'node_modules/my-treadle/package.json': '{ "name": "my-treadle", "type": "module", "main": "index.js" }',
    ...plugin('old'),
    '../answering.cjs': answering,
  });
  build.env = { NODE_OPTIONS: `--require ${JSON.stringify(build.path('../answering.cjs'))}` };
  // A daemon leaves after one build if a package is as new as itself.
  await untilSettled(build.root);
  await build.succeed('t');
  expect(daemonsIn(build.home)).toHaveLength(1);

  const folder = join(build.home, 'daemons');
  const startFile = join(
    folder,
    fs.readdirSync(folder).find((name) => name.endsWith('.start')),
  );
  fs.utimesSync(startFile, 1, 1);
  await build.succeed('--version');
  expect(fs.statSync(startFile).mtimeMs).toBe(0);
  // Node handles a signal after all else that is waiting, so by then the daemon has taken its look.
  process.kill(daemonsIn(build.home)[0].pid, 'SIGUSR2');
  await expect.poll(() => build.exists('../answered')).toBe(true);
  // A command in another folder does not touch it.
  const { stdout } = await build.write({ ...plugin('new'), 'sub/file': '' }).succeed(':t', { cwd: 'sub' });
  expect(stdout).toContain('new');
});
