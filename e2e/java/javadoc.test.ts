import { expect, test } from 'vitest';
import { libraryScript, Workspace } from '../support/workspace.ts';

const SOURCE = 'src/main/java/demo/Greeter.java';

test('javadoc and the sources go into jars of their own, with the same bytes each time', async () => {
  const build = new Workspace(
    {
      'build.treadle.ts': libraryScript(
        "project.version.set('1.0'); java.withSourcesJar(); java.withJavadocJar(); java.withJavadocJar();",
      ),
      [SOURCE]: 'package demo;\n/** Says 漢字. */\npublic interface Greeter {}\n',
      'src/main/resources/greeting.txt': '',
    },
    { name: "é <it's>" },
  );
  const jar = (classifier) => `build/libs/é <it's>-1.0-${classifier}.jar`;
  await build.succeed('assemble --strict', { env: { LC_ALL: 'C' } });
  expect(build.read('build/docs/javadoc/demo/Greeter.html')).toContain('Says 漢字.');
  expect(build.read('build/docs/javadoc/demo/Greeter.html')).not.toContain("<it's>");
  expect(build.entries(jar('sources')).slice(2)).toEqual(['demo/', 'demo/Greeter.java', 'greeting.txt']);
  expect(build.entries(jar('javadoc'))).toContain('demo/Greeter.html');

  const first = build.bytes(jar('javadoc'));
  await build.succeed('clean assemble --no-build-cache');
  expect(build.bytes(jar('javadoc')).equals(first)).toBe(true);

  const { stderr } = await build.edit(SOURCE, 'Says', '{@link Nothing}').fail('javadoc');
  expect(stderr).toContain(`Javadoc failed: reference not found\n  at ${SOURCE}:2\n`);
});
