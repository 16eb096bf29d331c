import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { onDisk } from '../support/on-disk.ts';

/** It does not compress, and is too large to be read in one piece. */
export const NOISE = createHash('shake256', { outputLength: 1_200_000 }).update('').digest('base64');

/** Registers a cacheable task that writes its name to `build/<name>/file`, and then calls `more`. */
export function cached(project, name, more = (_folder, _task) => {}) {
  return project.tasks.register(name, (task) => {
    task.outputs.dir(`build/${name}`).withName('out');
    task.outputs.cacheIf(() => true);
    task.doLast(async () => {
      const folder = project.layout.projectDirectory.dir(`build/${name}`);
      await folder.file('file').writeText(name);
      await more(folder, task);
    });
  });
}

export function threeTasks(project) {
  cached(project, 'a', (folder) => folder.file('noise').writeText(NOISE));
  cached(project, 'b');
  cached(project, 'c');
}

/** Builds in a new checkout with an empty home. `variables` are named without `TREADLE_CACHE_`. */
export async function freshBuild(
  variables,
  { script = threeTasks, tasks = 'a b c', environment = {}, ...options } = {},
) {
  const build = onDisk(script);
  const named = Object.entries(variables).map(([name, value]) => [`TREADLE_CACHE_${name}`, String(value)]);
  const record = await build.run(tasks, { environment: { ...Object.fromEntries(named), ...environment }, ...options });
  if (script === threeTasks && !options.signal) {
    expect(record.failures).toEqual([]);
    expect(['a', 'b', 'c'].map((name) => build.read(`build/${name}/file`))).toEqual(['a', 'b', 'c']);
    expect(build.read('build/a/noise') === NOISE).toBe(true);
  }
  const outcomes = Object.keys(record.outcomes)
    .sort()
    .map((task) => record.outcomes[task]);
  return { build, record, outcomes, warnings: record.warnings };
}

export const HITS = ['from-cache', 'from-cache', 'from-cache'];
export const MISSES = ['executed', 'executed', 'executed'];
