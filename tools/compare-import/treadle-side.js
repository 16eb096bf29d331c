import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { root as repository } from '../../scripts/run.js';
import { run } from './process.js';

const FACTS_FILE = 'facts-for-comparison.json';

/** Gives each Java project a task that builds its jars and writes down its class paths. */
const SETTINGS = `import { definePlugin, defineSettings } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';
import imported from './imported-settings.ts';

const describing = definePlugin('describing', (project) =>
  project.withPlugin(javaLibrary, ({ configurations, tasks }) =>
    project.tasks.register('describe', (task) => {
      const jars = project.files(tasks.jar);
      try {
        jars.from(project.tasks.named('testJar'));
      } catch {}
      const { compileClasspath, runtimeClasspath, testRuntimeClasspath } = configurations;
      const all = { jars, compileClasspath, runtimeClasspath, testRuntimeClasspath };
      task.inputs.files(Object.values(all));
      task.doLast(async () => {
        const facts = { build: project.layout.buildDirectory.get().path };
        for (const [name, files] of Object.entries(all)) facts[name] = (await files.files()).map(({ path }) => path);
        await project.file('${FACTS_FILE}').writeText(JSON.stringify(facts));
      });
    }),
  ),
);

export default defineSettings({ ...imported.settings, allProjects: [describing] });
`;

/** Imports, type-checks and builds. `projects` has the Java projects by their folders. */
export function buildWithTreadle(root) {
  const treadle = (what, args, options) =>
    run(what, process.execPath, [join(repository, 'packages/cli/bin/treadle.js'), ...args], { cwd: root, ...options });
  const report = treadle('The import', ['init', '--from', 'maven']);
  const leftOut = /^(Not carried over:(\n {2}.*)*|Every plugin.*)/m.exec(report)[0];
  // It comes first, since it may be why the build fails.
  console.log(`${leftOut}\n`);
  treadle('The type check', ['checkScripts']);

  const [settings, aside] = ['settings.treadle.ts', 'imported-settings.ts'].map((name) => join(root, name));
  renameSync(settings, aside);
  writeFileSync(settings, SETTINGS);
  // A test that fails with both tools is no difference.
  const isTolerated = (output) => {
    const failed = output.match(/^> Task \S+ FAILED$/gm) ?? [];
    return failed.length > 0 && failed.every((line) => line.endsWith(':test FAILED'));
  };
  treadle('Treadle', ['--no-daemon', '--no-build-cache', '--continue', 'describe', 'test'], { isTolerated });
  renameSync(aside, settings);

  const files = readdirSync(root, { recursive: true }).filter((file) => basename(file) === FACTS_FILE);
  const factsIn = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  return {
    leftOut,
    projects: new Map(files.map((file) => [dirname(file).replaceAll(sep, '/'), factsIn(file)])),
  };
}
