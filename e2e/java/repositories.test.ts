import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../support/maven-repository.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

function setUp() {
  const build = new Workspace({}, { sharedDownloads: false });
  // Its own home, so that no mirror in this machine's settings.xml can lead the requests elsewhere.
  build.env.HOME = join(build.base, 'user');
  const repository = (name = 'repository') => new MavenRepository(join(build.base, name));
  const declare = (urls, body) =>
    build.write({
      'build.treadle.ts': libraryScript(`${body}
        for (const url of ${JSON.stringify(urls)}) java.repositories.maven(url);
        for (const name of ['compile', 'runtime']) {
          const files = java.configurations[name + 'Classpath'];
          tasks.register(name, (task) => task.doLast(async () => console.log((await files.files()).map((file) => file.name).join(' '))));
        }`),
    });
  const classPath = async (args) => (await build.succeed(`-q ${args}`)).stdout.trim().split(' ');
  return { build, repository, declare, classPath };
}

test('POMs are read as Maven reads them, and versions are chosen as Gradle chooses them', async () => {
  const { repository, declare, classPath } = setUp();
  const repo = await repository().serve();
  repo.publish(
    't:parent:1',
    `<properties><b.version>1.0</b.version></properties>${manages(dependency('t:b:${b.version}'))}`,
  );
  repo.publish('t:bom:1', manages(dependency('t:managed:2'), dependency('t:unused:1')));
  repo.publish(
    't:a:1',
    `<parent><groupId>t</groupId><artifactId>parent</artifactId><version>1</version></parent>${needs(
      dependency('t:b'),
      dependency(
        't:run:[1,2)',
        '<scope>runtime</scope><exclusions><exclusion><groupId>t</groupId><artifactId>excluded</artifactId></exclusion></exclusions>',
      ),
      dependency('t:optional:1', '<optional>true</optional>'),
      dependency('t:provided:1', '<scope>provided</scope>'),
      dependency('t:tested:1', '<scope>test</scope>'),
    )}`,
  );
  repo.publish('t:b:1.0', needs(dependency('t:gone-with-old-b:1'))).publish('t:b:1.10');
  repo.publish('t:run:1.5', needs(dependency('t:excluded:1')));
  repo.put(
    't/run/maven-metadata.xml',
    '<metadata><versioning><versions><version>1.0</version><version>1.5</version><version>2.0</version></versions></versioning></metadata>',
  );
  repo.publish('t:managed:2', needs(dependency('t:moved:1')));
  repo.publish(
    't:moved:1',
    '<distributionManagement><relocation><artifactId>deep</artifactId></relocation></distributionManagement>',
  );
  repo.publish('t:deep:1', needs(dependency('t:b:1.10')));
  declare([repo.url], "java.dependencies.implementation('t:a:1', platform('t:bom:1'), 't:managed');");

  expect(await classPath('compile')).toEqual(['a-1.jar', 'managed-2.jar', 'b-1.10.jar', 'deep-1.jar']);
  expect(await classPath('runtime')).toEqual(['a-1.jar', 'managed-2.jar', 'b-1.10.jar', 'run-1.5.jar', 'deep-1.jar']);
});

test('what was fetched needs neither the network nor a JVM again, and --offline asks nobody', async () => {
  const { build, repository, declare, classPath } = setUp();
  const [empty, full] = [await repository('empty').serve(), await repository().serve()];
  full
    .publish('t:a:1', needs(dependency('t:b:1')))
    .publish('t:b:1')
    .publish('t:c:1');
  declare([empty.url, full.url], "java.dependencies.api('t:a:1');");
  const jdk = watchJdk(build);
  const traffic = () => empty.requests.length + full.requests.length;
  await classPath('runtime');
  const before = traffic();

  expect(await classPath('runtime')).toEqual(['a-1.jar', 'b-1.jar']);
  expect(jdk.started()).toHaveLength(1);
  declare([full.url], "java.dependencies.api('t:b:1');");
  expect(await classPath('runtime --offline')).toEqual(['b-1.jar']);
  declare([full.url], "java.dependencies.api('t:c:1');");
  expect((await build.fail('runtime --offline')).stderr).toMatch(/not downloaded yet.*Build once without --offline/s);
  expect(traffic()).toBe(before);

  fs.rmSync(join(build.home, 'maven/downloads'), { recursive: true });
  declare([empty.url, full.url], "java.dependencies.api('t:a:1');");
  expect(await classPath('runtime')).toEqual(['a-1.jar', 'b-1.jar']);
  expect(traffic()).toBeGreaterThan(before);
});

test('a download with a wrong checksum is refused and not kept, and one without any is warned of', async () => {
  const { build, repository, declare } = setUp();
  const repo = await repository().serve();
  repo.publish('t:a:1').put('t/a/1/a-1.jar', 'tampered', { checksum: '0'.repeat(40) });
  declare([repo.url], "java.dependencies.api('t:a:1');");
  expect((await build.fail('runtime')).stderr).toMatch(
    /Could not get a-1.jar of t:a:1.*has the checksum \w{40}, but 0{40} is published/s,
  );
  expect(
    fs
      .readdirSync(build.home, { recursive: true })
      .filter((name) => name.includes('a-1.jar') && !name.endsWith('.lastUpdated')),
  ).toEqual([]);

  fs.rmSync(join(repo.directory, 't/a/1/a-1.jar.sha1'));
  expect((await build.succeed('runtime')).stderr).toContain("'t/a/1/a-1.jar' has no checksum");
});

test('a download that was damaged afterwards is fetched again', async () => {
  const { build, repository, declare } = setUp();
  const repo = await repository().serve();
  declare([repo.publish('t:a:1').url], "java.dependencies.api('t:a:1');");
  await build.succeed('runtime');
  const jar = join(
    build.home,
    fs.readdirSync(build.home, { recursive: true }).find((name) => name.endsWith('a-1.jar')),
  );
  fs.truncateSync(jar, 3);
  await build.succeed('runtime');
  expect(fs.readFileSync(jar, 'utf8')).toBe('content of t:a:1');
});

test("a failure lists the path to the module and each repository's answer", async () => {
  const { build, repository, declare } = setUp();
  const [first, second] = [await repository('first').serve(), await repository('second').serve()];
  first.publish('t:a:1', needs(dependency('t:b:1'))).publish('t:b:1', needs(dependency('t:lost:1')));
  declare([first.url, second.url], "java.dependencies.api('t:a:1');");
  const { stderr } = await build.fail('runtime');
  expect(stderr).toContain(`Could not find t:lost:1.\n  ${first.url}: not found\n  ${second.url}: not found\n`);
  expect(stderr).toContain("Needed by: runtimeClasspath of project ':' > t:a:1 > t:b:1\n  at build.treadle.ts:4:");

  second.publish('t:lost:1');
  first.intercept = () => 500;
  expect((await build.fail('runtime')).stderr).toMatch(/Could not get t:lost:1.*500/s);
  first.intercept = () => undefined;
  await build.succeed('runtime');
});

test('a mirror and its credentials come from settings.xml, and the password is stored nowhere', async () => {
  const { build, repository, declare, classPath } = setUp();
  const [named, mirror] = [await repository('named').serve(), await repository().serve()];
  mirror.publish('t:a:1');
  mirror.intercept = ({ headers }) => (headers.authorization === `Basic ${btoa('ada:open-sesame')}` ? undefined : 401);
  const settingsWith = (password) =>
    build.write({
      '../user/.m2/settings.xml': `<settings><mirrors><mirror><id>inside</id><mirrorOf>*</mirrorOf><url>${mirror.url}</url></mirror></mirrors>
        <servers><server><id>inside</id><username>ada</username><password>${password}</password></server></servers></settings>`,
    });
  declare([named.url], "java.dependencies.api('t:a:1');");

  const refused = await settingsWith('wrong-word').fail('runtime');
  expect(refused.stderr).toContain('401');
  const broken = await settingsWith('wrong-word<').fail('runtime');
  expect(broken.stderr).toContain('settings.xml:2 is not a valid Maven settings file');
  expect(refused.output + broken.output).not.toContain('wrong-word');

  settingsWith('open-sesame');
  expect(await classPath('runtime')).toEqual(['a-1.jar']);
  expect(named.requests).toEqual([]);
  expect(() => build.tool('grep', ['-r', 'open-sesame', build.home, build.root])).toThrow(
    expect.objectContaining({ status: 1 }),
  );

  declare([named.url.replace('//', '//ada:open-sesame@')], '');
  expect((await build.fail('runtime')).output).toMatch(/^(?!.*open-sesame).*holds credentials/s);
});

test('a file: repository is read where it lies, so a change to it is seen at once', async () => {
  const { build, repository, declare, classPath } = setUp();
  const repo = repository('a repository é').publish('t:a:1').publish('t:b:1');
  declare([pathToFileURL(repo.directory).href], "java.dependencies.api('t:a:1');");
  expect(await classPath('runtime --offline')).toEqual(['a-1.jar']);
  repo.publish('t:a:1', needs(dependency('t:b:1')));
  expect(await classPath('runtime')).toEqual(['a-1.jar', 'b-1.jar']);
  fs.appendFileSync(join(repo.directory, 't/b/1/b-1.jar'), '!');
  expect((await build.fail('runtime')).stderr).toContain('b-1.jar does not match its checksum');
});

test('POMs as people save them are read, and broken or hostile ones are named', async () => {
  const { build, repository, declare, classPath } = setUp();
  const repo = repository().publish('t:b:1');
  const xml = `<name>caf\u00e9</name>${needs(dependency('t:b:1'))}`;
  const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>${text}`;
  const ways = {
    bom: (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    latin1: (text) => Buffer.from(declared('ISO-8859-1', text), 'latin1'),
    utf16: (text) => Buffer.from(`\uFEFF${declared('UTF-16', text)}`, 'utf16le'),
  };
  for (const [name, save] of Object.entries(ways)) {
    repo.publish(`t:${name}:1`, xml, { save });
    declare([repo.directory], `java.dependencies.api('t:${name}:1');`);
    expect(await classPath('runtime')).toEqual([`${name}-1.jar`, 'b-1.jar']);
  }

  declare([repo.directory], "java.dependencies.api('t:a:1');");
  repo.publish('t:a:1', '<dependencies>');
  expect((await build.fail('runtime')).stderr).toMatch(/Could not get t:a:1.*its POM cannot be used \(line 5\)/s);
  repo.publish('t:a:1', needs(dependency('t:b:..')));
  expect((await build.fail('runtime')).stderr).toContain('these are not valid coordinates');
});

test('a download that breaks or meets a server error is tried again, and one that stalls is given up', async () => {
  const { build, repository, declare } = setUp();
  const repo = await repository().serve();
  declare([repo.publish('t:a:1').url], "java.dependencies.api('t:a:1');");
  const jars = () =>
    fs.readdirSync(build.home, { recursive: true }).filter((name) => /a-1\.jar(?!\.(sha1|lastUpdated))/.test(name));

  repo.intercept = ({ url }) => (url.endsWith('.jar') ? 'stall' : undefined);
  expect((await build.fail('runtime', { env: { TREADLE_HTTP_TIMEOUT: '1' } })).stderr).toContain('Read timed out');
  expect(jars()).toEqual([]);

  const troubles = ['cut', 500, 'pause'];
  repo.intercept = ({ url }) => (url.endsWith('.jar') ? troubles.shift() : undefined);
  const events = (await build.succeed('runtime -i --json')).stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.map(({ text }) => text).join('')).toContain(
    'Downloading a-1.jar: 1 kB of 1 kB\nDownloaded a-1.jar (1 kB)\n',
  );
  const downloads = events.filter(({ type }) => type === 'download');
  // Progress is told once a second, so also of the first bytes if those come late.
  const progress = { task: ':runtime', name: 'a-1.jar', totalBytes: 16, complete: false };
  expect(downloads).toMatchObject([
    ...downloads.slice(0, -2).map(() => ({ ...progress, bytes: 3 })),
    progress,
    { task: ':runtime', name: 'a-1.jar', bytes: 16, complete: true },
  ]);
  expect(troubles).toEqual([]);
  expect(jars().map((name) => fs.readFileSync(join(build.home, name), 'utf8'))).toEqual(['content of t:a:1']);
});

test('a mirror, its credentials and a proxy come from the environment', async () => {
  const { build, repository, declare } = setUp();
  const [named, server] = [await repository('named').serve(), await repository().serve()];
  server.publish('t:a:1').publish('t:b:1');
  server.intercept = ({ headers }) => (headers.authorization === `Basic ${btoa('ada:open-sesame')}` ? undefined : 401);
  const env = {
    TREADLE_MIRROR: server.url,
    TREADLE_REPOSITORY_MIRROR_USERNAME: 'ada',
    TREADLE_REPOSITORY_MIRROR_PASSWORD: 'open-sesame',
  };
  declare([named.url], "java.dependencies.api('t:a:1');");
  expect((await build.succeed('runtime -i', { env })).output).not.toContain('open-sesame');
  expect(named.requests).toEqual([]);

  // No such host can exist, so only the proxy can have answered.
  server.intercept = () => undefined;
  declare(['http://repository.invalid/'], "java.dependencies.api('t:b:1');");
  await build.succeed('runtime', { env: { http_proxy: server.url, no_proxy: '.example.org' } });
  expect(server.requests).toContain('http://repository.invalid/t/b/1/b-1.jar');
});

test('a lock file holds versions and content until it is written again', async () => {
  const { build, repository, declare, classPath } = setUp();
  const repo = repository().publish('t:a:1.0').publish('t:b:1');
  const offer = (...versions) =>
    repo.put(
      't/a/maven-metadata.xml',
      `<metadata><versioning><versions>${versions.map((version) => `<version>${version}</version>`).join('')}</versions></versioning></metadata>`,
    );
  offer('1.0');
  declare([repo.directory], "java.dependencies.api('t:a:1.+');");
  await build.succeed('dependencies --write-locks');
  const locked = ['t:a:1.0'];
  expect(JSON.parse(build.read('treadle.lock'))).toEqual({
    version: 1,
    configurations: {
      compileClasspath: locked,
      runtimeClasspath: locked,
      testCompileClasspath: locked,
      testRuntimeClasspath: locked,
    },
    checksums: { 't:a:1.0': { 'a-1.0.jar': createHash('sha256').update('content of t:a:1.0').digest('hex') } },
  });

  offer('1.0', '1.1').publish('t:a:1.1');
  build.write({ 'treadle.lock': `\uFEFF${build.read('treadle.lock').replaceAll('\n', '\r\n')}` });
  expect(await classPath('runtime')).toEqual(['a-1.0.jar']);
  repo.put('t/a/1.0/a-1.0.jar', 'replaced, with a checksum to match');
  expect((await build.fail('runtime')).stderr).toMatch(/a-1.0.jar has the SHA-256 \w{64}, but \w{64} is locked/);

  declare([repo.directory], "java.dependencies.api('t:a:1.+', 't:b:1');");
  expect((await build.fail('runtime')).stderr).toMatch(/t:b:1 is not locked.*--write-locks/s);
  await build.succeed('dependencies --write-locks');
  expect(await classPath('runtime')).toEqual(['a-1.1.jar', 'b-1.jar']);
  expect(build.read('treadle.lock')).not.toContain('1.0');

  for (const [text, message] of [
    ['{ "version": 2 }', 'Use a newer Treadle.'],
    ['<<<<<<< ours', 'has a merge conflict'],
    ['{ "version": 1 }', 'is incomplete'],
  ]) {
    expect((await build.write({ 'treadle.lock': text }).fail('runtime --write-locks')).stderr).toContain(message);
    expect(build.read('treadle.lock')).toBe(text);
  }
});

test('a snapshot is the build that the repository lists as its latest', async () => {
  const { build, repository, declare } = setUp();
  const repo = await repository().serve();
  const folder = 't/a/1-SNAPSHOT';
  repo.publish('t:a:1-SNAPSHOT');
  repo.put(`${folder}/a-1-20260101.120000-2.pom`, fs.readFileSync(join(repo.directory, folder, 'a-1-SNAPSHOT.pom')));
  repo.put(`${folder}/a-1-20260101.120000-2.jar`, 'the latest');
  repo.put(
    `${folder}/maven-metadata.xml`,
    '<metadata><versioning><snapshot><timestamp>20260101.120000</timestamp><buildNumber>2</buildNumber></snapshot></versioning></metadata>',
  );
  const show = 'async () => console.log(await (await java.configurations.runtimeClasspath.files())[0].readText())';
  declare(
    [repo.url],
    `java.dependencies.api('t:a:1-SNAPSHOT'); tasks.register('show', (task) => task.doLast(${show}));`,
  );
  expect((await build.succeed('-q show')).stdout).toBe('the latest\n');

  const read = (name) => fs.readFileSync(join(repo.directory, folder, name), 'utf8');
  repo
    .put(`${folder}/a-1-20260101.120000-3.pom`, read('a-1-SNAPSHOT.pom'))
    .put(`${folder}/a-1-20260101.120000-3.jar`, 'later still');
  repo.put(`${folder}/maven-metadata.xml`, read('maven-metadata.xml').replace('>2<', '>3<'));
  expect((await build.succeed('-q show')).stdout).toBe('the latest\n');
  expect((await build.succeed('-q show --refresh-dependencies')).stdout).toBe('later still\n');

  build.edit('build.treadle.ts', repo.url, repo.directory);
  expect((await build.succeed('-q show')).stdout).toBe('later still\n');
});
