import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MavenRepository } from '../support/maven-repository.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

const ENTRY = 'testRuntimeClasspath+framework';
const LAUNCHER = 'org.junit.platform:junit-platform-launcher:1';

test('the launcher that is added for the tests is locked, and a lock file without it still opens', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`java.repositories.maven('../repository');
      java.dependencies.testImplementation('org.junit.platform:junit-platform-commons:1');
      tasks.register('show', (task) => task.doLast(async () => console.log((await java.tasks.test.get().classpath.files()).at(-1).name)));`),
  });
  const repository = new MavenRepository(join(build.base, 'repository'));
  repository.publish('org.junit.platform:junit-platform-commons:1').publish(LAUNCHER);
  await build.succeed('dependencies --write-locks');
  const locks = JSON.parse(build.read('treadle.lock'));
  expect(locks.configurations[ENTRY]).toEqual([LAUNCHER]);
  expect((await build.succeed('-q show')).output).toBe('junit-platform-launcher-1.jar\n');

  repository.put('org/junit/platform/junit-platform-launcher/1/junit-platform-launcher-1.jar', 'replaced');
  expect((await build.fail('show')).stderr).toMatch(/launcher-1.jar has the SHA-256 \w{64}, but \w{64} is locked/);

  delete locks.configurations[ENTRY];
  delete locks.checksums[LAUNCHER];
  const { stderr } = await build.write({ 'treadle.lock': JSON.stringify(locks) }).succeed('show');
  expect(stderr).toContain(`does not cover ${ENTRY}, which Treadle adds. Run 'treadle dependencies --write-locks'.`);
});
