import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, needs } from '../support/maven-repository.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

function declaring(body) {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(`${body}
      java.repositories.maven('../repository');
      tasks.register('show', (task) => task.doLast(async () => console.log(...(await java.configurations.runtimeClasspath.files()).map(({ name }) => name))));`),
  });
  const repository = new MavenRepository(join(build.base, 'repository'));
  const publishWithMetadata = (name, variant) => {
    const common = { attributes: { 'org.gradle.usage': 'java-runtime' }, files: [{ url: `${name}-1.jar` }] };
    repository.publish(`t:${name}:1`, '<!-- do_not_remove: published-with-gradle-metadata -->');
    repository.put(`t/${name}/1/${name}-1.module`, JSON.stringify({ variants: [{ ...common, ...variant }] }));
  };
  publishWithMetadata('fork', { capabilities: ['fork', 'core'].map((name) => ({ group: 't', name, version: '1' })) });
  publishWithMetadata('strict', { dependencies: [{ group: 't', module: 'core', version: { strictly: '1' } }] });
  repository.publish('t:core:1').publish('t:core:2');
  repository.publish('t:web:1', needs(dependency('t:core:2')));
  repository.put(
    't/core/maven-metadata.xml',
    '<metadata><versioning><versions><version>1</version><version>2</version></versions></versioning></metadata>',
  );
  return build;
}

const classPath = async (build) => (await build.succeed('-q show')).stdout.trim();

test('a capability conflict is explained, and preferModule settles it', async () => {
  const build = declaring("java.dependencies.api('t:web:1', 't:fork:1'); // rule");
  expect(
    (await build.fail('show')).stderr,
  ).toContain(`t:fork:1 and t:core:2 provide the same capability, t:core, so only one can be used.
  runtimeClasspath of project ':' > t:fork:1
  runtimeClasspath of project ':' > t:web:1 > t:core:2
  at build.treadle.ts:4:`);

  build.edit('build.treadle.ts', '// rule', "java.configurations.implementation.preferModule('t:fork:1');");
  expect((await build.fail('show')).stderr).toMatch(/'t:fork:1' cannot be preferred.*build.treadle.ts:4/s);
  build.edit('build.treadle.ts', "preferModule('t:fork:1')", "preferModule('t:fork')");
  expect(await classPath(build)).toBe('web-1.jar fork-1.jar');
});

test("a library's strict version conflicts with a higher one, until the build has its own", async () => {
  const build = declaring("java.dependencies.api('t:web:1', 't:strict:1');");
  expect((await build.fail('show')).stderr).toMatch(
    /> t:strict:1 > t:core:\{strictly 1\}\n.*> t:web:1 > t:core:2\n.*declare 't:core:<version>!!'/s,
  );
  build.edit('build.treadle.ts', "'t:strict:1'", "'t:strict:1', constraint('t:core:2!!')");
  expect((await build.succeed('-q dependencyInsight --dependency core')).stdout).toMatch(
    /^t:core:2\n.*asks strictly for 2.\n {2}That overrides what is asked by t:web:1, t:strict:1.*\{strictly 1\} -> 2/s,
  );
});

test('the catalog rejects versions', async () => {
  const build = declaring('java.dependencies.api(java.libs.core);').write({
    'libs.versions.toml': '[libraries]\ncore = { module = "t:core", version = { require = "[1,2]", reject = ["2"] } }',
  });
  expect(await classPath(build)).toBe('core-1.jar');
  build.edit('libs.versions.toml', 'require = "[1,2]", reject = ["2"]', 'rejectAll = true');
  build.edit('build.treadle.ts', 'java.libs.core', "constraint(java.libs.core), 't:web:1'");
  expect((await build.fail('show')).stderr).toContain('Every version of t:core is rejected.');
});
