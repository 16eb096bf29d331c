import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { treeOf } from '../support/on-disk.ts';
import { sendSignal } from '../support/processes.ts';
import { SHORT_LIVED_JVMS } from '../support/short-lived-jvms.ts';
import { libraryScript, Workspace } from '../support/workspace.ts';

const KILLS = 50;
const VERSIONS = 3;

const SCRIPT = libraryScript(
  `console.log('configured');
  const generate = tasks.register('generate', (task) => {
    task.inputs.dir('templates').withName('templates').incremental();
    task.outputs.dir('generated');
    task.outputs.cacheIf(() => true);
    task.doLast(async (_task, changes) => {
      for (const { type, file, relativePath } of changes.of('templates')) {
        const target = project.file('generated/' + relativePath);
        if (type === 'removed') await project.context.fileSystem.remove(target.path);
        else await target.writeText((await file.readText()).toUpperCase());
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
    });
  });
  java.sourceSets.main.resources.srcDir(generate);
  const count = tasks.register('count', Exec, (task) => {
    task.commandLine('sh', '-c', 'for name in generated/*; do echo "$name" >> build/count/names; done');
    task.inputs.files(generate);
    task.outputs.dir('build/count');
  });
  const install = tasks.register('install', Sync, (task) => task.from([java.tasks.jar, count]).into('build/install'));
  tasks.register('all', Zip, (task) => task.from(install));`,
  "import { Exec, Sync } from '@treadle/plugin-base'; import { Zip } from '@treadle/plugin-archive';",
);

/** Versions share some files, differ in others, and each has some of its own. */
function checkOut(build, version) {
  for (const folder of ['src', 'templates']) if (build.exists(folder)) build.remove(folder);
  return build.write({
    'build.treadle.ts': SCRIPT,
    [`src/main/java/Only${version}.java`]: `class Only${version} { class Inner {} }`,
    'src/main/java/Shared.java': `class Shared { int version = ${version}; }`,
    ...Object.fromEntries(
      Array.from({ length: 12 }, (_, index) => [`templates/t${index + 3 * version}`, `text ${index % 2 || version}`]),
    ),
  });
}

const outputsOf = (build) => ({
  build: treeOf(fs, build.path('build')),
  generated: treeOf(fs, build.path('generated')),
});

/** Before that, a build has touched nothing that matters. */
const configured = (running) => once(running.child.stdout, 'data');

test.each(['--no-daemon', '--daemon'])(
  `after kill -9 at each of ${KILLS} random moments, the next build equals a clean one: %s`,
  {
    timeout: 900_000,
  },
  async (mode) => {
    const clean = [];
    for (let version = 0; version < VERSIONS; version++) {
      const build = checkOut(new Workspace(), version);
      await build.succeed('all --no-build-cache');
      clean.push(outputsOf(build));
    }

    const build = new Workspace();
    build.env = SHORT_LIVED_JVMS;
    const version = fc.nat(VERSIONS - 1);
    // One build in five goes without the cache, and so has a JVM to kill.
    const usesCache = fc.nat(4).map((roll) => roll > 0);
    const rounds = fc.record({
      shift: fc.integer({ min: 1, max: VERSIONS - 1 }),
      next: version,
      usesCache,
      wholeGroup: fc.boolean(),
      hitsDaemon: fc.boolean(),
      moment: fc.noBias(fc.nat(1000)),
    });
    const flagsFor = (withCache) => `all ${mode} --${withCache ? '' : 'no-'}build-cache`;

    // The moments are spread over the time that such a build takes here and now.
    const duration = new Map();
    for (const [index, withCache] of [
      [0, true],
      [1, true],
      [2, true],
      [1, false],
      [0, true],
    ]) {
      const running = checkOut(build, index).start(flagsFor(withCache));
      await configured(running);
      const startedAt = performance.now();
      await running.done;
      duration.set(withCache, performance.now() - startedAt);
    }

    let [kills, current] = [0, 0];
    for (const round of fc.sample(rounds, { seed: 1, numRuns: KILLS * 5 })) {
      const running = checkOut(build, (current + round.shift) % VERSIONS).start(flagsFor(round.usesCache));
      await configured(running);
      const startedAt = performance.now();
      const took = running.done.then(() => performance.now() - startedAt);
      const [daemon] = round.hitsDaemon ? daemonsIn(build.home) : [];
      await Promise.race([took, delay((duration.get(round.usesCache) * round.moment) / 1000)]);
      if (daemon) sendSignal(round.wholeGroup ? -daemon.pid : daemon.pid, 'SIGKILL');
      else if (round.wholeGroup) running.killGroup();
      else running.child.kill('SIGKILL');
      const wasKilled = (await running.done).code !== 0;
      // If the build that was timed was held up, most moments would come after the end.
      if (!wasKilled) duration.set(round.usesCache, Math.min(duration.get(round.usesCache), 2 * (await took)));

      current = round.next;
      await checkOut(build, current).succeed(flagsFor(true));
      expect(outputsOf(build), JSON.stringify({ kills, round })).toEqual(clean[current]);
      if (wasKilled && ++kills === KILLS) break;
    }
    expect(kills).toBe(KILLS);
  },
);
