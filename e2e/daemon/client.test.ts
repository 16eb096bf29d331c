import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { script, Workspace } from '../support/workspace.ts';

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
