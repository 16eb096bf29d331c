import { expect, test } from 'vitest';
import { READER, startNginx, WRITER } from '../cache/nginx.ts';
import { SHORT_LIVED_JVMS } from '../support/short-lived-jvms.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

const loginAs = ({ TREADLE_CACHE_USERNAME, TREADLE_CACHE_PASSWORD }) => ({
  TREADLE_REPOSITORY_COMPANY_USERNAME: TREADLE_CACHE_USERNAME,
  TREADLE_REPOSITORY_COMPANY_PASSWORD: TREADLE_CACHE_PASSWORD,
});

test('a module goes to nginx and back over HTTPS, once Java trusts the authority', async () => {
  const nginx = await startNginx();
  const repository = `maven('${nginx.url}', { id: 'company' })`;
  const build = new Workspace(
    {
      'src/main/java/A.java': 'public class A {}',
      'build.treadle.ts': libraryScript(
        `project.group.set('t'); project.version.set('1');
        const publishing = project.apply(mavenPublish);
        publishing.javadoc.set(false);
        publishing.repositories.${repository};
        java.repositories.${repository};
        java.dependencies.testImplementation('t:demo:1');
        tasks.register('download', (task) => task.doLast(async () => console.log(await java.configurations.testRuntimeClasspath.files())));`,
        "import { mavenPublish } from '@treadle/plugin-maven-publish';",
      ),
    },
    { sharedDownloads: false },
  );
  const refused = await build.fail('publish', { env: { ...SHORT_LIVED_JVMS, ...loginAs(WRITER) } });
  expect(refused.stderr).toContain('Java does not trust its certificate');

  const store = build.path('cacerts');
  const importing = ['-importcert', '-noprompt', '-storepass', 'changeit'];
  build.tool('keytool', [...importing, '-file', nginx.caFile, '-keystore', store]);
  build.env.JAVA_TOOL_OPTIONS = `${SHORT_LIVED_JVMS.JAVA_TOOL_OPTIONS} "-Djavax.net.ssl.trustStore=${store}" -Djavax.net.ssl.trustStorePassword=changeit`;
  await build.succeed('publish', { env: loginAs(WRITER) });
  expect((await build.succeed('download', { env: loginAs(READER) })).stdout).toContain('demo-1.jar');
});
