import { ok } from 'node:assert';
import { withDescendants } from '../system/processes.js';

/**
 * @typedef {import('./working-copy.js').WorkingCopy} WorkingCopy
 *
 * @typedef {object} Scenario
 * @property {(copy: WorkingCopy) => Promise<unknown>} [setUp]
 * @property {(copy: WorkingCopy, mark: string) => Promise<number>} sample Prepares, builds and checks the build, of
 *   which only the building counts. `mark` is part of a Java name, and no earlier edit has used it.
 * @property {boolean} [restartsDaemon]
 */

const bringUpToDate = (copy) => copy.run();

/** @type {Scenario} */
export const nothingChanged = {
  setUp: bringUpToDate,
  async sample(copy) {
    const before = copy.artifactTimes();
    const { milliseconds, work } = await copy.run();
    ok(work.executed === 0, `${work.executed} tasks ran although nothing changed.`);
    ok(copy.artifactTimes() === before, 'An output was written again.');
    return milliseconds;
  },
};

/** @type {Scenario} */
export const bodyEdited = {
  setUp: bringUpToDate,
  sample(copy, mark) {
    copy.edit((_source, unedited) => unedited.replace(copy.build.editSite.literal, `"${mark}"`));
    return buildEdit(copy, mark);
  },
};

/** @type {Scenario} */
export const methodAdded = {
  setUp: bringUpToDate,
  sample(copy, mark) {
    copy.edit((source) => source.replace(/}\s*$/, `\n  public int added${mark}() {\n    return 1;\n  }\n}\n`));
    return buildEdit(copy, mark);
  },
};

/** @type {Scenario} */
export const clean = {
  async sample(copy) {
    copy.deleteOutputs();
    const { milliseconds, work } = await copy.run('off');
    if (work) {
      ok(work.fromCache === 0, `${work.fromCache} tasks came from the cache, which should be off.`);
      ok(work.executed >= copy.artifacts.leastTasks * copy.build.projects.length, `Only ${work.executed} tasks ran.`);
    }
    return milliseconds;
  },
};

/** @type {Scenario} */
export const firstBuild = {
  restartsDaemon: true,
  async sample(copy, mark) {
    await copy.stopDaemon();
    copy.deleteState();
    return clean.sample(copy, mark);
  },
};

/** @type {Scenario} */
export const cleanFromCache = {
  setUp(copy) {
    copy.deleteOutputs();
    return copy.run('on');
  },
  async sample(copy) {
    copy.deleteOutputs();
    const { milliseconds, work } = await copy.run('on');
    ok(work.fromCache >= copy.build.projects.length, `Only ${work.fromCache} tasks came from the cache.`);
    return milliseconds;
  },
};

/** @type {Scenario} Its sample is in bytes. It adds to the builds of the earlier cases, which are alike for all tools. */
export const memory = {
  async setUp(copy) {
    if (!copy.hasCompiledEverything) await clean.sample(copy);
  },
  async sample(copy, mark) {
    // The edit of a body would otherwise take back the last sample's method, to a state that the cache knows.
    copy.undoEdits();
    await bringUpToDate(copy);
    await bodyEdited.sample(copy, `Body${mark}`);
    await methodAdded.sample(copy, `Method${mark}`);
    await nothingChanged.sample(copy);
    const processes = withDescendants([await copy.daemonPid()]);
    ok(processes.length > 0, 'The daemon is gone.');
    return processes.reduce((sum, { bytes }) => sum + bytes, 0);
  },
};

async function buildEdit(copy, mark) {
  ok(!copy.editedOutput().includes(mark), 'The edit is not new.');
  const { milliseconds, work } = await copy.run();
  ok(copy.editedOutput()?.includes(mark), 'The edit did not reach the output.');
  ok(work.fromCache === 0, `The cache answered for ${work.fromCache} tasks after a new edit.`);
  return milliseconds;
}
