import fc from 'fast-check';

// Few names and contents, so that histories often return to a state that the cache has seen.
const file = fc
  .tuple(fc.constantFrom('a', 'b'), fc.constantFrom('x', 'y', 'd/x', 'd/e/y'))
  .map(([top, name]) => `src/${top}/${name}`);
const index = fc.nat(5);

/** A task reads source folders and the outputs of earlier tasks. */
export const graphs = fc.array(
  fc.record({
    type: fc.constantFrom('digest', 'mirror', 'incremental'),
    folders: fc.subarray(['a', 'b']),
    upstream: fc.uniqueArray(index, { maxLength: 2 }),
    isCacheable: fc.boolean(),
    skipsWhenEmpty: fc.boolean(),
    outputRoot: fc.constantFrom('build', 'generated'),
  }),
  { minLength: 1, maxLength: 6 },
);

const change = (kind, parts = {}) => fc.record({ kind: fc.constant(kind), ...parts });
const changes = fc.oneof(
  { weight: 3, arbitrary: change('write', { file, text: fc.constantFrom('1', '2') }) },
  { weight: 2, arbitrary: change('delete', { file }) },
  change('rename', { file, to: file }),
  change('chmod', { file }),
  change('touch', { file }),
  change('link', { file, target: fc.constantFrom('../a/x', 'nowhere') }),
  change('makeFolder', { folder: fc.constantFrom('src/a/empty', 'src/b/d') }),
  change('deleteFolder', { folder: fc.constantFrom('src/a', 'src/b', 'src/a/d') }),
  change('setValue', { task: index, value: fc.constantFrom('p', 'q') }),
  change('editScript', { version: fc.constantFrom('1', '2') }),
  change('editOutput', { task: index }),
  change('deleteOutput', { task: index }),
  change('deleteBuildFolder'),
  change('deleteState'),
  change('garbleState'),
  change('emptyCache'),
  change('damageCache'),
  change('moveCheckout'),
  change('nothing'),
);

/** A change, and how the build after it is run. A `goal` of -1 asks for all tasks. */
export const steps = fc.array(
  fc
    .tuple(
      changes,
      fc.record({
        goal: fc.oneof(fc.constant(-1), index),
        failing: fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, index),
        isCacheOff: fc.nat(7).map((roll) => roll === 0),
        maxWorkers: fc.constantFrom(1, 3),
      }),
    )
    .map(([what, how]) => ({ ...what, ...how })),
  { minLength: 4, maxLength: 12 },
);
