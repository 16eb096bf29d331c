import { join } from 'node:path';
import { checkTask, cliBuild } from '@treadle/testkit';
import { expect, inject, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { REPOSITORY, Workspace } from '../support/workspace.ts';

const SOURCE = 'src/main/java/org/example/Greeter.java';
const CONFIG = 'config/checkstyle/checkstyle.xml';
const REPORT = 'build/reports/checkstyle/main.txt';

/** The process ids of the daemon's JVMs that run Checkstyle. */
function workersOf(build) {
  const [daemon] = daemonsIn(build.home);
  const lines = build.tool('ps', ['-A', '-ww', '-o', 'ppid=,pid=,args=']).split('\n');
  const fields = lines.map((line) => line.trim().split(/\s+/));
  return fields
    .filter((one) => one[0] === String(daemon.pid) && one.at(-1) === 'CheckstyleWorker')
    .map(([, pid]) => pid);
}

test('check runs Checkstyle in one JVM for all builds, and fails at the line that breaks a rule', async () => {
  const build = Workspace.example('checkstyle');
  expect((await build.succeed('check')).tasks).toMatchObject({
    ':checkstyleMain': 'executed',
    ':checkstyleTest': 'NO-SOURCE',
  });

  const warm = workersOf(build);
  expect(warm).toHaveLength(1);

  build.edit(SOURCE, 'public final', 'import java.util.List;\n\npublic final');
  const { stderr } = await build.fail('check');
  expect(stderr).toContain('Unused import - java.util.List. [UnusedImports]');
  expect(stderr).toContain(`${SOURCE}:3:8`);
  expect(build.read(REPORT)).toBe(`[ERROR] ${SOURCE}:3: Unused import - java.util.List. [UnusedImports]\n`);

  build.edit(CONFIG, 'UnusedImports', 'NoSuchRule');
  const broken = await build.run('check');
  expect(broken.code).toBe(1);
  expect(broken.stderr).toMatch(/Checkstyle could not check the sources.*NoSuchRule.*checkstyle\.xml/s);
  expect(workersOf(build)).toEqual(warm);
});

test('its task is well behaved, with a warning in the report', async () => {
  const build = cliBuild({ from: join(REPOSITORY, 'examples/checkstyle'), downloads: inject('scratch') });
  const lenient = build.read(CONFIG).replace('<property', '<property name="severity" value="warning"/><property');
  build.write({ [CONFIG]: lenient, [SOURCE]: 'import java.util.List; class Greeter {}' });
  const changes = { rules: (copy) => copy.write({ [CONFIG]: lenient.replace('UnusedImports', 'FinalClass') }) };
  expect(await checkTask(build, 'checkstyleMain', { files: [], changes })).toEqual({ inputFiles: [] });
});
