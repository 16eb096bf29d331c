import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SHORT_LIVED_JVMS } from '../support/short-lived-jvms.ts';
import { libraryScript, REPOSITORY, Workspace } from '../support/workspace.ts';

const LIBRARIES = [
  'com.github.zafarkhaja:java-semver:0.10.2',
  'org.skyscreamer:jsonassert:1.5.3',
  'com.vdurmont:semver4j:3.1.0',
];
const command = [process.execPath, join(REPOSITORY, 'tools/compare-import/main.js')];
const compare = (workspace, ...args) =>
  workspace.succeed(args, { command, env: { INIT_CWD: workspace.root, ...SHORT_LIVED_JVMS } });

test('a build of several modules gives the same jars, class paths and tests as with Maven', async () => {
  const workspace = new Workspace();
  const { stdout } = await compare(workspace, join(REPOSITORY, 'e2e/import/shop'), '--keep', 'kept');
  expect(stdout).toMatch(/^app: \d+ jar entries, \d+ class path entries, tests: 2 run and 0 failed$/m);
  expect(stdout).toMatch(/^core: \d+ jar entries, \d+ class path entries, tests: 2 run and 0 failed$/m);
  expect(stdout).toMatch(/^tools\/processor: \d+ jar entries/m);
  expect(stdout).not.toContain('templating-maven-plugin');
  expect(stdout).toContain("pom.xml:93: The profile 'release', which is not active.");
  expect(stdout).toMatch(/app\/pom.xml:\d+: <runOrder> of maven-surefire-plugin/);

  const written = (name) => workspace.read(`kept/treadle/shop/${name}`);
  const manual = fs.readFileSync(join(REPOSITORY, 'docs/from-maven.md'), 'utf8');
  for (const name of ['buildSrc/src/java-conventions.ts', 'core/build.treadle.ts', 'libs.versions.toml'])
    expect(manual).toContain(written(name));
});

test('real libraries, laid out from their POMs and sources jars, give the same as with Maven', async () => {
  const workspace = new Workspace({
    'build.treadle.ts': libraryScript(
      `for (const module of ${JSON.stringify(LIBRARIES)}) {
        const name = module.split(':')[1];
        const [pom, sources] = ['pom', 'sources'].map((part) => java.configurations.create(name + part));
        pom.add(module + '@pom');
        sources.add(module + ':sources@jar');
        const unpack = tasks.register('unpack-' + name, Unzip, (task) => {
          task.archives.from(sources);
          task.destinationDirectory.set(layout.buildDirectory.dir(name));
        });
        const layOut = tasks.register(name, Copy, (task) => task.into('../' + name)
          .from(pom, { rename: () => 'pom.xml' })
          .from(unpack, { include: '**/*.java', into: 'src/main/java' })
          .from(unpack, { exclude: ['**/*.java', 'META-INF/MANIFEST.MF', 'META-INF/maven'], into: 'src/main/resources' }));
        java.tasks.assemble.configure((task) => task.dependsOn(layOut));
      }`,
      "import { Unzip } from '@treadle/plugin-archive'; import { Copy } from '@treadle/plugin-base';",
    ),
  });
  await workspace.succeed('--no-daemon assemble');
  for (const library of LIBRARIES) {
    const { stdout } = await compare(workspace, `../${library.split(':')[1]}`);
    expect(Number(/^\.: (\d+) jar entries/m.exec(stdout)?.[1]), stdout).toBeGreaterThan(15);
  }
});
