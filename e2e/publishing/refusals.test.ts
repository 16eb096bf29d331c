import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { diskBuild } from '../../packages/testkit/dist/index.js';
import { base } from '../../plugins/base/dist/index.js';
import { javaLibrary } from '../../plugins/java-library/dist/index.js';
import { mavenPublish } from '../../plugins/maven-publish/dist/index.js';
import { MavenRepository } from '../support/maven-repository.ts';
import { filesIn, keyRing, LOGIN, PASSPHRASE, PASSWORD, settingsXml } from './support.ts';

function publisher(configure) {
  const build = diskBuild((project) => {
    project.group.set('t');
    project.version.set('1');
    const publishing = project.apply(mavenPublish);
    publishing.artifact('notes.txt');
    configure(publishing, project);
  }).write({ 'notes.txt': 'notes' });
  vi.stubEnv('HOME', build.path('user'));
  onTestFinished(() => vi.unstubAllEnvs());
  return build;
}

test('each refusal of a server is explained, leaves no half of a module, and gives no credentials away', async () => {
  const redirect = (response, location) => response.setHeader('location', location) && 307;
  const elsewhere = (path) => `${other.url.replace('127.0.0.1', 'localhost')}${path.slice(1)}`;
  const answers = {
    anonymous: ({ headers }) => (headers.authorization ? undefined : 401),
    wrong: () => 401,
    released: ({ url }) => (url.endsWith('.txt') ? 409 : undefined),
    unsummed: ({ url }) => (url.endsWith('.txt.sha1') ? 500 : undefined),
    unsummedIndex: ({ url, method }) => (method === 'PUT' && url.endsWith('.xml.sha512') ? 500 : undefined),
    unreadable: ({ method }) => (method === 'GET' ? 500 : undefined),
    garbled: () => undefined,
    moved: ({ url }, response) => redirect(response, elsewhere(url)),
    movedIndex: ({ url, method }, response) => (method === 'GET' ? redirect(response, elsewhere(url)) : undefined),
    old: ({ url, headers }) => (headers.authorization !== LOGIN ? 401 : /\.sha(256|512)$/.test(url) ? 400 : undefined),
  };
  const build = publisher(({ repositories }) => {
    for (const id of Object.keys(answers)) repositories.maven(server.url + id, { id });
  });
  const server = await new MavenRepository(build.path('served'))
    .put('garbled/t/test/maven-metadata.xml', '<metadata')
    .serve();
  server.intercept = (request, response) => answers[request.url.split('/')[1]](request, response);
  const other = await new MavenRepository(build.path('other')).serve();
  const given = [];
  other.intercept = ({ headers }) => given.push(headers.authorization) && 401;
  const logins = Object.keys(answers)
    .slice(1)
    .flatMap((id) => [
      [`TREADLE_REPOSITORY_${id.toUpperCase()}_USERNAME`, 'deployer'],
      [`TREADLE_REPOSITORY_${id.toUpperCase()}_PASSWORD`, PASSWORD],
    ]);
  const environment = { ...Object.fromEntries(logins), TREADLE_MIRROR: `${other.url}mirror` };

  const result = await build.runAndFail('publish --continue -i -s', { environment });
  const problemOf = (id) => {
    const { detail, hint } = result.problems.find(({ message }) => message.endsWith(`/${id}/.`));
    return `${detail} ${hint}`;
  };
  const stored = (id) => (build.exists(`served/${id}`) ? filesIn(build.path(`served/${id}/t/test`)) : []);
  expect(problemOf('anonymous')).toMatch(/401.*has no credentials. Set TREADLE_REPOSITORY_ANONYMOUS_USERNAME/);
  expect(problemOf('wrong')).toMatch(/401.*Check TREADLE_REPOSITORY_WRONG_USERNAME.* id 'wrong'/);
  expect(problemOf('released')).toMatch(/test-1.txt: .*409.*a release that it already has/);
  expect(stored('released')).toEqual([]);
  expect(problemOf('unsummed')).toMatch(/test-1.txt.sha1: .*500/);
  expect(stored('unsummed').filter((name) => /pom|xml/.test(name))).toEqual([]);
  expect(problemOf('unsummedIndex')).toMatch(/maven-metadata.xml.sha512: .*500/);
  expect(problemOf('unreadable')).toMatch(/maven-metadata.xml: .*500/);
  expect(stored('unreadable')).not.toContain('maven-metadata.xml');
  expect(problemOf('garbled')).toMatch(/^t\/test\/maven-metadata.xml: .*Mend that file/);
  expect(build.read('served/garbled/t/test/maven-metadata.xml')).toBe('<metadata');
  expect(problemOf('moved')).toMatch(/307.*follow no redirect/);
  expect(problemOf('movedIndex')).toContain('401');
  expect(other.requests).toEqual(['/movedIndex/t/test/maven-metadata.xml']);
  expect(given).toEqual([undefined]);
  expect(result.task('publishToOld').output).toMatch(
    /did not take .sha256.*\n.*did not take .sha512.*\nPublished t:test:1/,
  );
  expect(stored('old')).toHaveLength(9);
  expect(result.output).not.toContain(PASSWORD);
});

test('uploads and downloads send a password as UTF-8, and not to another port', async () => {
  const password = 'pä€ss';
  const login = `Basic ${Buffer.from(`deployer:${password}`).toString('base64')}`;
  const build = publisher(({ repositories }, project) => {
    for (const id of ['near', 'far']) repositories.maven(server.url + id, { id });
    const java = project.apply(javaLibrary);
    for (const id of ['near', 'far']) java.repositories.maven(server.url + id, { id });
    java.dependencies.testImplementation('t:near:1', 't:far:1');
    project.tasks.register('download', (task) => task.doLast(() => java.configurations.testRuntimeClasspath.files()));
  });
  const server = await new MavenRepository(build.path('served/moved/near')).publish('t:near:1').serve();
  const other = await new MavenRepository(build.path('other')).serve();
  server.directory = build.path('served');
  server.intercept = ({ url, method, headers }, response) => {
    // An upload cannot wait to be asked: nginx takes its second attempt for the body of the first.
    if (headers.authorization !== login) return method === 'PUT' ? 400 : 401;
    if (method === 'PUT' || url.startsWith('/moved/')) return undefined;
    response.setHeader('location', url.startsWith('/near/') ? `/moved${url}` : new URL(url, other.url).href);
    return 307;
  };
  const given = new Set();
  other.intercept = ({ headers }) => given.add(headers.authorization) && 401;
  const logins = ['NEAR', 'FAR'].flatMap((id) => [
    [`TREADLE_REPOSITORY_${id}_USERNAME`, 'deployer'],
    [`TREADLE_REPOSITORY_${id}_PASSWORD`, password],
  ]);

  const { outcomes } = await build.runAndFail('publish download --continue', {
    environment: Object.fromEntries(logins),
  });
  expect(outcomes).toMatchObject({ ':publishToNear': 'executed', ':publishToFar': 'failed', ':download': 'failed' });
  expect(server.requests).toContain('/moved/near/t/near/1/near-1.pom.sha1');
  expect(new Set(other.requests)).toEqual(new Set(['/far/t/test/maven-metadata.xml', '/far/t/far/1/far-1.pom']));
  expect([...given]).toEqual([undefined]);
});

test('nothing is uploaded offline, or before the checks have passed', async () => {
  const build = publisher(({ repositories }, project) => {
    repositories.maven(server.url, { id: 'company' });
    project.apply(base).tasks.check.configure((check) => check.doLast(() => Promise.reject(new Error('Failed.'))));
  }).write({ 'user/.m2/settings.xml': settingsXml('company') });
  const server = await new MavenRepository(build.path('served')).serve();
  expect((await build.runAndFail('publish --offline')).output).toContain('while the build is offline');
  expect((await build.runAndFail('publish check')).outcomes).not.toHaveProperty(':publishToCompany');
  expect(server.requests).toEqual([]);
});

test("a key of the user's key ring signs, with the passphrase in no argument or variable of gpg", async () => {
  const { home, gpg } = await keyRing();
  const build = publisher(({ signing, repositories }, project) => {
    signing.executable.set(project.file('gpg').path);
    repositories.maven(project.layout.buildDirectory.dir('staging'));
    repositories.maven(project.providers.property('url'), { id: 'unset' });
  });
  build.write({ gpg: `#!/bin/sh\n{ echo "$@"; env; } >> "$0.log"\nexec gpg "$@"\n` });
  fs.chmodSync(build.path('gpg'), 0o755);
  const environment = {
    GNUPGHOME: home,
    TREADLE_SIGNING_KEY_ID: 'releases@example.org',
    TREADLE_SIGNING_PASSPHRASE: PASSPHRASE,
  };
  const failure = async (more) =>
    (await build.runAndFail('signPublication', { environment: { ...environment, ...more } })).output;

  await build.run('publishToRepository publishToMavenLocal -Pmaven.repo.local=local --offline', { environment });
  const file = build.path('local/t/test/1/test-1.txt');
  expect((await gpg('--status-fd=1', '--verify', `${file}.asc`, file)).stdout).toContain('GOODSIG');
  expect(build.read('build/staging/t/test/1/test-1.txt.asc')).toBe(build.read('local/t/test/1/test-1.txt.asc'));
  expect((await build.runAndFail('publishToUnset')).output).toMatch(/has no value.*url/s);
  expect(build.read('gpg.log')).toContain('--detach-sign');
  expect(build.read('gpg.log')).not.toContain(PASSPHRASE);

  expect(await failure({ TREADLE_SIGNING_PASSPHRASE: 'wrong' })).toContain('Check TREADLE_SIGNING_PASSPHRASE');
  expect(await failure({ TREADLE_SIGNING_KEY_ID: 'nobody' })).toContain('gpg --list-secret-keys');
  const publicKey = (await gpg('--armor', '--export')).stdout;
  expect(await failure({ TREADLE_SIGNING_KEY: publicKey })).toContain('not an ASCII-armoured secret key');
});
