import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../support/maven-repository.ts';
import { libraryScript, script, settings, Workspace } from '../support/workspace.ts';
import { filesIn, keyRing, LOGIN, PASSPHRASE, PASSWORD, run, settingsXml } from './support.ts';

const FOLDER = 'dépôt 100% #1';
const EMPTY_ZIP = 'PK\x05\x06'.padEnd(22, '\0');
const ON_CLASS_PATH = {
  compile: ['client-1.0.jar', 'core-1.0.jar', 'exposed-3.jar'],
  runtime: ['client-1.0.jar', 'core-1.0.jar', 'exposed-3.jar', 'hidden-1.jar', 'native-1-linux.jar'],
};

function producer(url) {
  const imports = `import { constraint, excluding, javaLibrary, javaPlatform, platform } from '@treadle/plugin-java-library';`;
  const published = (body) =>
    script(
      `project.group.set('org.example');
      project.version.set(project.providers.property('version').orElse('1.0'));
      const publishing = project.apply('maven-publish');
      publishing.javadoc.set(project.version.map((version) => version === '1.0'));
      publishing.repositories.maven('${url}', { id: 'company', only: 'releases' });
      publishing.repositories.maven('../../${FOLDER}');
      ${body}`,
      imports,
    );
  const library = (body) =>
    published(`const java = project.apply(javaLibrary); java.repositories.maven('../../served'); ${body}`);
  return {
    'settings.treadle.ts': settings('*'),
    'bom/build.treadle.ts': published(`project.apply(javaPlatform).dependencies
      .api(constraint(':core'), constraint(':client'), constraint('t:exposed:3'));`),
    'core/build.treadle.ts': library(`java.dependencies.api(platform(':bom'), 't:exposed');`),
    'core/src/main/java/core/Core.java': 'package core;\n/** The core. */\npublic interface Core {}',
    'client/build.treadle.ts': library(`java.dependencies.api(':core');
      java.dependencies.implementation(excluding('t:hidden:1', 't:unwanted'));
      java.dependencies.runtimeOnly('t:native:1:linux');
      java.dependencies.compileOnly('t:unwanted:1');`),
  };
}

function mavenUser(name, repository, version) {
  const execution = (
    scope,
  ) => `<execution><id>${scope}</id><phase>validate</phase><goals><goal>build-classpath</goal></goals>
    <configuration><includeScope>${scope}</includeScope><outputFile>${scope}.txt</outputFile></configuration></execution>`;
  // The plugin that builds Treadle's worker is read from where it already is, if it is.
  const plugins = `<pluginRepository><id>own</id><url>${pathToFileURL(join(homedir(), '.m2/repository'))}</url>
    <releases><checksumPolicy>ignore</checksumPolicy></releases></pluginRepository>`;
  const strict = '<checksumPolicy>fail</checksumPolicy>';
  return `<project><modelVersion>4.0.0</modelVersion><groupId>user</groupId><artifactId>${name}</artifactId><version>1</version>
    ${manages(dependency(`org.example:bom:${version}`, '<type>pom</type><scope>import</scope>'))}
    ${needs(dependency('org.example:client'))}
    <repositories><repository><id>${name}</id><url>${repository}</url><releases>${strict}</releases><snapshots>${strict}</snapshots></repository>
      <repository><id>central</id><url>${pathToFileURL('/nowhere')}</url></repository></repositories>
    <pluginRepositories>${plugins}</pluginRepositories>
    <build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version>
      <executions>${execution('compile')}${execution('runtime')}</executions></plugin></plugins></build></project>`;
}

const treadleUser = (repositories, version) =>
  libraryScript(`${repositories}; java.dependencies.implementation(platform('org.example:bom:${version}'), 'org.example:client');
    tasks.register('show', (task) => task.doLast(async () => {
      for (const scope of ['compile', 'runtime']) {
        const files = await java.configurations[scope + 'Classpath'].files();
        await project.file(scope + '.txt').writeText(files.map(({ path }) => path).join('${delimiter}'));
      }
    }));`);

test('Maven and Treadle use what is published, over HTTP, from a folder and from the local repository', async () => {
  const build = new Workspace({}, { sharedDownloads: false });
  const [home, served, folder] = ['user', 'served', FOLDER].map((name) => join(build.base, name));
  const server = await new MavenRepository(served).serve();
  server.intercept = ({ headers }) => (headers.authorization === LOGIN ? undefined : 401);
  for (const repository of [server, new MavenRepository(folder)]) {
    repository
      .publish('t:exposed:3')
      .publish('t:unwanted:1')
      .publish('t:native:1')
      .put('t/native/1/native-1-linux.jar', 'linux');
    repository.publish('t:hidden:1', needs(dependency('t:unwanted:1')));
    repository.put('t/exposed/3/exposed-3.jar', EMPTY_ZIP);
  }
  const { gpg, secretKey } = await keyRing();
  const local = join(home, 'elsewhere');
  build.write({
    ...producer(server.url),
    '../user/.m2/settings.xml': settingsXml('company', `<localRepository>${local}</localRepository>`),
  });
  build.env = { HOME: home, TMPDIR: fs.mkdtempSync(join(build.base, 't')) };

  const env = { TREADLE_SIGNING_KEY: secretKey, TREADLE_SIGNING_PASSPHRASE: PASSPHRASE };
  const release = await build.succeed('publish publishToMavenLocal -i --why --strict --no-daemon', { env });
  expect(release.stdout).toContain(`Published org.example:core:1.0 to ${server.url}`);
  const core = join(served, 'org/example/core/1.0');
  const names = ['-javadoc.jar', '-sources.jar', '.jar', '.module', '.pom'].map((ending) => `core-1.0${ending}`);
  const digests = ['md5', 'sha1', 'sha256', 'sha512'];
  expect(filesIn(core)).toEqual(
    names.flatMap((name) => [name, ...['asc', ...digests].map((ending) => `${name}.${ending}`)]),
  );
  for (const file of names.map((name) => join(core, name))) {
    expect((await gpg('--status-fd=1', '--verify', `${file}.asc`, file)).stdout).toContain('GOODSIG');
    for (const digest of digests) {
      expect(fs.readFileSync(`${file}.${digest}`, 'utf8')).toBe(
        createHash(digest).update(fs.readFileSync(file)).digest('hex'),
      );
    }
  }
  expect(build.entries(join(core, 'core-1.0.jar'))).toContain('core/Core.class');
  expect(build.entries(join(core, 'core-1.0-sources.jar'))).toContain('core/Core.java');
  expect(build.entries(join(core, 'core-1.0-javadoc.jar'))).toContain('core/Core.html');
  expect(fs.readdirSync(build.env.TMPDIR).filter((name) => /gpg|publish/.test(name))).toEqual([]);
  expect(fs.readdirSync(home).sort()).toEqual(['.m2', 'elsewhere']);

  const kept = [build.root, build.home].flatMap((root) =>
    filesIn(root).map((name) => fs.readFileSync(join(root, name), 'latin1')),
  );
  for (const secret of [PASSWORD, LOGIN.slice(6), PASSPHRASE.slice(0, 15), secretKey.split('\n')[3]]) {
    expect([release.output, ...kept].some((text) => text.includes(secret))).toBe(false);
  }

  const snapshot = 'publish -Pversion=2.0-SNAPSHOT --no-daemon';
  expect((await build.succeed(snapshot)).tasks[':core:publishToCompanyReleases']).toBe('SKIPPED');
  await build.write({ 'client/src/main/resources/second.txt': '' }).succeed(snapshot);
  const client = join(folder, 'org/example/client');
  expect(fs.readFileSync(join(client, 'maven-metadata.xml'), 'utf8').replace(/\s/g, '')).toContain(
    '<latest>2.0-SNAPSHOT</latest><release>1.0</release><versions><version>1.0</version><version>2.0-SNAPSHOT</version></versions>',
  );
  expect(
    filesIn(join(client, '2.0-SNAPSHOT'))
      .filter((name) => name.endsWith('.pom'))
      .join(' '),
  ).toMatch(/^client-2\.0-\d{8}\.\d{6}-1\.pom client-2\.0-\d{8}\.\d{6}-2\.pom$/);

  // Maven cannot read a folder with such a name.
  fs.symlinkSync(folder, join(build.base, 'folder'), 'junction');
  build.write({
    '../maven/pom.xml': `<project><modelVersion>4.0.0</modelVersion><groupId>user</groupId><artifactId>all</artifactId>
      <version>1</version><packaging>pom</packaging><modules><module>http</module><module>folder</module></modules></project>`,
    '../maven/http/pom.xml': mavenUser('company', server.url, '1.0'),
    '../maven/folder/pom.xml': mavenUser('folder', pathToFileURL(join(build.base, 'folder')), '2.0-SNAPSHOT'),
    '../treadle/settings.treadle.ts': settings('*'),
    '../treadle/http/build.treadle.ts': treadleUser(
      `java.repositories.maven('${server.url}', { id: 'company' })`,
      '[1,2)',
    ),
    '../treadle/folder/build.treadle.ts': treadleUser(`java.repositories.maven('../../${FOLDER}')`, '2.0-SNAPSHOT'),
    '../treadle/local/build.treadle.ts': treadleUser(
      `java.repositories.mavenLocal(); java.repositories.maven('../../served')`,
      '1.+',
    ),
  });
  const mavenArguments = [
    '-B',
    '-q',
    '-s',
    join(home, '.m2/settings.xml'),
    `-Dmaven.repo.local=${build.base}/m2`,
    'validate',
  ];
  await run('mvn', mavenArguments, {
    cwd: build.path('../maven'),
    env: { ...process.env, MAVEN_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' },
  }).catch(({ stdout }) => expect.fail(stdout));
  // As Maven leaves it when it has needed only the POM.
  fs.cpSync(join(served, 't/hidden/1/hidden-1.pom'), join(local, 't/hidden/1/hidden-1.pom'));
  await build.succeed('show --no-daemon', { cwd: '../treadle' });

  const classPath = (user, scope) => build.read(`../${user}/${scope}.txt`).split(delimiter);
  for (const user of ['maven/http', 'maven/folder', 'treadle/http', 'treadle/folder', 'treadle/local']) {
    for (const [scope, expected] of Object.entries(ON_CLASS_PATH)) {
      const found = classPath(user, scope).map((path) => basename(path).replace(/2\.0-(SNAPSHOT|[\d.]+-2)/, '1.0'));
      expect(found.sort(), `${user} ${scope}`).toEqual(expected);
    }
    expect(build.entries(classPath(user, 'compile')[0]).includes('second.txt'), user).toBe(user.endsWith('folder'));
  }
  expect(classPath('treadle/local', 'compile')[0]).toBe(join(local, 'org/example/client/1.0/client-1.0.jar'));
});
