import fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MavenRepository } from '../support/maven-repository.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

// From Maven 3.8.7: --encrypt-master-password of 'master-word' and 'other-word', and --encrypt-password under the first.
const MASTER = '{a5fkADpNkjYH7lo+K7UNPPqu/A2cy/nndHddxxlyx5k=}';
const OTHER_MASTER = '{mop0mUo0p10HgT4EQLAmHwSdKh7rhrsJ50fr3Oxpk70=}';
const OPEN_SESAME = '{KzS6JzLJVa4HT6wA4waWp69w6H9nC8giSFwVcfUsyoQ=}';
const SECRETS = ['open-sesame', 'master-word', ...[MASTER, OTHER_MASTER, OPEN_SESAME].map((text) => text.slice(1, 20))];

const server = (id, password) =>
  `<server><id>${id}</id><username>ada</username><password>${password}</password></server>`;
const master = (text) => ({
  '../user/.m2/settings-security.xml': `<settingsSecurity><master>${text}</master></settingsSecurity>`,
});
const settings = (xml) => ({ '../user/.m2/settings.xml': `<settings>${xml}</settings>` });

async function setUp() {
  const build = new Workspace({}, { sharedDownloads: false });
  build.env.HOME = join(build.base, 'user');
  const repository = await new MavenRepository(join(build.base, 'repository')).publish('t:a:1').serve();
  build.write({
    'build.treadle.ts': libraryScript(`java.repositories.maven('${repository.url}', { id: 'inside' });
      java.dependencies.api('t:a:1');
      tasks.register('fetch', (task) => task.doLast(() => java.configurations.runtimeClasspath.files()));`),
  });
  const admitOnly = (password) => {
    repository.intercept = ({ headers }) =>
      headers.authorization === `Basic ${btoa(`ada:${password}`)}` ? undefined : 401;
  };
  return { build, repository, admitOnly };
}

test('an encrypted password is used or its failure is explained, and it is neither shown nor stored', async () => {
  const { build, repository, admitOnly } = await setUp();
  admitOnly('open-sesame');
  build.write(
    settings(`<servers>${server('unused', '{broken}')}${server('inside', `Ours\n${OPEN_SESAME}`)}</servers>`),
  );

  const missing = await build.fail('fetch -i');
  expect(missing.stderr).toMatch(/server 'inside' in .*settings.xml is encrypted, but there is no .*-security.xml/);
  const wrong = await build.write(master(OTHER_MASTER)).fail('fetch -i');
  expect(wrong.stderr).toMatch(/cannot be decrypted with the master password in .*mvn --encrypt-password/);
  const malformed = await build.write(master(`${MASTER}<`)).fail('fetch -i');
  expect(malformed.stderr).toContain('cannot be decrypted');
  expect(repository.requests).toEqual([]);

  const right = await build.write(master(MASTER)).succeed('fetch -i');
  const output = [missing, wrong, malformed, right].map((result) => result.output).join('');
  expect(SECRETS.filter((secret) => output.includes(secret))).toEqual([]);
  expect(() => build.tool('grep', ['-rF', SECRETS.join('\n'), build.home, build.root])).toThrow(
    expect.objectContaining({ status: 1 }),
  );
});

test("a proxy's password is decrypted, and a plain password may hold braces", async () => {
  const { build, repository, admitOnly } = await setUp();
  admitOnly('plain{with}braces');
  // It answers in the repository's place, which is all that a client can tell of a proxy.
  const gate = createServer((request, response) => {
    if (request.headers['proxy-authorization'] !== `Basic ${btoa('ada:open-sesame')}`)
      return response.writeHead(407, { 'proxy-authenticate': 'Basic realm="gate"' }).end();
    if (repository.intercept(request)) return response.writeHead(401, { 'www-authenticate': 'Basic realm="t"' }).end();
    response.end(fs.readFileSync(join(repository.directory, new URL(request.url).pathname)));
  });
  await new Promise((resolve) => gate.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => gate.close().closeAllConnections());
  const proxy = `<proxy><id>gate</id><host>127.0.0.1</host><port>${gate.address().port}</port>
    <username>ada</username><password>${OPEN_SESAME}</password></proxy>`;
  build.write(settings(`<proxies>${proxy}</proxies><servers>${server('inside', 'plain{with}braces')}</servers>`));

  expect((await build.fail('fetch')).stderr).toContain("the password of the proxy 'gate'");
  await build.write(master(MASTER)).succeed('fetch');
  expect(repository.requests).toEqual([]);
});
