import { expect, test } from 'vitest';
import { GRAPH_FORMATS } from '../src/subcommands/graph/formats.ts';

const task = (path, edges) => ({ path, dependsOn: [], mustRunAfter: [], finalizedBy: [], ...edges });
const ODD = ':a"]<b>&é\\\n';
const TASKS = [task(ODD), task(':end', { dependsOn: [ODD], mustRunAfter: [':z'] }), task(':z')];

test('a name stays text in Mermaid', () => {
  expect(GRAPH_FORMATS.get('mermaid')(TASKS)).toEqual([
    'flowchart TD',
    '  t0[":a#34;#93;#60;b#62;#38;é#92;#92;u000a"]',
    '  t1[":end"]',
    '  t2[":z"]',
    '  t1 --> t0',
    '  t1 -.->|must run after| t2',
  ]);
});

test('a name stays text in DOT', () => {
  expect(GRAPH_FORMATS.get('dot')(TASKS)).toContain(String.raw`  ":end" -> ":a\"]<b>&amp;é\\\\u000a";`);
});

test('a tree shows a finalizer that needs its own task', () => {
  const tasks = [task(':a', { finalizedBy: [':b'] }), task(':b', { dependsOn: [':a'] })];
  expect(GRAPH_FORMATS.get('tree')(tasks).slice(0, 3)).toEqual([':a', '\\--- finalized by :b', '     \\--- :a (*)']);
});
