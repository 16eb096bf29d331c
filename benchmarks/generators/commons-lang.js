import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../system/files.js';
import { readZip } from '../system/zip.js';

const VERSION = '3.17.0';

// Treadle fetches the jar, so that mirrors and proxies apply and no peer is needed.
const DOWNLOAD_SCRIPT = `import { defineBuild } from '@treadle/core';
import { Copy } from '@treadle/plugin-base';
import { javaLibrary } from '@treadle/plugin-java-library';

export default defineBuild((project) => {
  const upstream = project.apply(javaLibrary).configurations.create('upstream');
  upstream.add('org.apache.commons:commons-lang3:${VERSION}:sources');
  project.tasks.register('download', Copy, (task) => task.from(upstream).into('build/download'));
});
`;

/** @type {import('../builds.js').Build} */
export const commonsLang = {
  name: 'commons-lang',
  kind: 'java',
  // As its authors build it. From 17 on some of its enums are sealed classes, which Gradle 4.4.1 cannot analyse.
  javaVersion: 8,
  projects: [{ name: 'commons-lang', folder: '.' }],
  editSite: {
    className: 'org/apache/commons/lang3/BooleanUtils',
    literal: '"The Integer did not match either specified value"',
  },

  async sources({ installs, runTreadle }) {
    const folder = join(installs, 'commons-lang');
    const jar = join(folder, 'build', 'download', `commons-lang3-${VERSION}-sources.jar`);
    if (!existsSync(jar)) {
      writeFiles(folder, [['build.treadle.ts', DOWNLOAD_SCRIPT]]);
      await runTreadle(folder, ['download']);
    }
    return readZip(readFileSync(jar))
      .filter(({ name }) => name.endsWith('.java'))
      .map(({ name, read }) => [`src/main/java/${name}`, read()]);
  },
};
