import type { Printed, TestCase, TestSuite, TestsPage, TestTaskResult } from '../data.ts';
import {
  type Content,
  count,
  fold,
  groupBy,
  h,
  preformatted,
  readData,
  type Search,
  section,
  showPage,
} from './elements.ts';

interface Test extends TestCase {
  readonly task: TestTaskResult;
  readonly suite: TestSuite;
}

const MOST_OPEN_FAILURES = 20;
const MOST_OPEN_ROWS = 300;
const RANK = { failed: 0, skipped: 1, passed: 2 } as const;
const TONE = { failed: 'bad', skipped: 'warn', passed: 'good' } as const;

const { title, tasks } = readData<TestsPage>();
const tests: Test[] = tasks.flatMap((task) =>
  task.suites.flatMap((suite) => suite.cases.map((test) => ({ ...test, task, suite }))),
);
const those = (status: TestCase['status'], among = tests): Test[] => among.filter((test) => test.status === status);
const [failed, passed, skipped] = [those('failed').length, those('passed').length, those('skipped').length];
const explained = new Set(those('failed').map(({ task }) => task));
const broken = tasks.filter((task) => task.faults.length > 0 || (task.state === 'failed' && !explained.has(task)));
const notRun = tasks.filter(({ state }) => state === 'not-run');
const silent = tasks.filter(({ state, suites }) => state === 'passed' && suites.length === 0);

function verdict(): Content {
  const failedTasks = tasks.filter(({ state }) => state === 'failed').length;
  if (failed > 0) return h('span.bad', `${failed.toLocaleString('en')} of ${count(tests.length, 'test')} failed`);
  if (failedTasks > 0) return h('span.bad', `${count(failedTasks, 'test task')} failed`);
  if (passed > 0) return h('span.good', `${count(passed, 'test')} passed`);
  return silent.length > 0 ? h('span.good', `${count(silent.length, 'test task')} passed`) : 'No tests ran';
}

function duration(some: readonly TestCase[]): string {
  const seconds = some.reduce((sum, test) => sum + test.seconds, 0);
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

function output({ stdout, stderr }: Printed, whose: string): Content[] {
  const streams = { 'Standard output': stdout, 'Standard error': stderr };
  return Object.entries(streams).flatMap(([name, text]) =>
    text
      ? fold('', h('span.name.muted', `${name} of the ${whose}`), () => h('.text', preformatted('', text)), false)
      : [],
  );
}

function details(test: Test, search: Search): Content {
  const { message, trace } = test;
  const cause = [message && h('p.message', search.mark(message)), trace && preformatted('', trace)];
  return [(message ?? trace) && h('.text', cause), output(test, 'test')];
}

function failure(test: Test, search: Search, isOpen: boolean): Content {
  const name = h('span.name', search.mark(test.suite.name), ' › ', h('strong', search.mark(test.name)));
  const row = [name, h('span.tag', search.mark(test.task.path)), h('span.cell', duration([test]))];
  return fold('.card.alarm', row, () => [details(test, search), output(test.suite, 'suite')], isOpen);
}

function brokenTask({ path, faults }: TestTaskResult): Content {
  const reasons =
    faults.length > 0
      ? faults
      : [
          "It failed, though no test in its results did, so they may be incomplete or old. The build's output says why.",
        ];
  return h(
    '.card.alarm',
    h(
      '.text',
      h('p', h('strong', path)),
      reasons.map((text) => h('p', text)),
    ),
  );
}

function testRow(test: Test, search: Search): Content {
  const { name, status, message, trace, stdout, stderr } = test;
  const row = [
    h('span.name', search.mark(name)),
    h(`span.tag.${TONE[status]}`, status),
    h('span.cell', duration([test])),
  ];
  return (message ?? trace ?? stdout ?? stderr) ? fold('', row, () => details(test, search), false) : h('.row', row);
}

function summary(name: Content, some: Test[]): Content {
  const tags = (['failed', 'skipped', 'passed'] as const).map((status) => {
    const { length } = those(status, some);
    return length > 0 && h(`span.tag.${TONE[status]}`, `${length.toLocaleString('en')} ${status}`);
  });
  return [h('span.name', name), tags, h('span.cell', duration(some))];
}

/** Those with a failure come first, and the rest keep their order. */
function failuresFirst<Key>(groups: [Key, Test[]][]): [Key, Test[]][] {
  const rank = ([, some]: [Key, Test[]]): number => Number(those('failed', some).length === 0);
  return groups.sort((a, b) => rank(a) - rank(b));
}

function taskCards(shown: Test[], search: Search): Content[] {
  const opensSuites = (search.hasWords || search.isNarrowed) && shown.length <= MOST_OPEN_ROWS;
  const opensTasks = new Set(shown.map(({ suite }) => suite)).size <= MOST_OPEN_ROWS;
  const suiteRow = ([suite, some]: [TestSuite, Test[]]): Content => {
    const rows = (): Content =>
      some.toSorted((a, b) => RANK[a.status] - RANK[b.status]).map((test) => testRow(test, search));
    return fold('', summary(search.mark(suite.name), some), () => [rows(), output(suite, 'suite')], opensSuites);
  };
  return failuresFirst(groupBy(shown, ({ task }) => task)).map(([{ path }, some]) => {
    const suites = (): Content => failuresFirst(groupBy(some, ({ suite }) => suite)).map(suiteRow);
    return fold('.card', summary(h('strong', search.mark(path)), some), suites, opensTasks);
  });
}

function taskList(some: readonly TestTaskResult[], note: string): Content[] {
  const paths = some.map(({ path }) => path).join(', ');
  return some.length > 0 ? [h('.card', h('.text', h('p', paths), h('p.muted', note)))] : [];
}

showPage({
  title,
  heading: [verdict(), notRun.length > 0 && h('span.muted', `, and ${count(notRun.length, 'task')} did not run`)],
  figures: [
    ['Failed', failed.toLocaleString('en'), failed > 0 && 'bad'],
    ['Passed', passed.toLocaleString('en'), passed > 0 && 'good'],
    ['Skipped', skipped.toLocaleString('en'), skipped > 0 && 'warn'],
    ['Time in tests', duration(tests)],
  ],
  searchLabel: 'Search tests, suites, tasks and messages',
  checkboxLabel: 'Failed and skipped only',
  render(search) {
    const shown = tests.filter(
      ({ name, suite, task, message, status }) =>
        !(search.isNarrowed && status === 'passed') && search.matches(name, suite.name, task.path, message),
    );
    const named = (some: TestTaskResult[]): TestTaskResult[] => some.filter(({ path }) => search.matches(path));
    const failures = those('failed', shown).map((test, index) => failure(test, search, index < MOST_OPEN_FAILURES));
    return {
      found: count(shown.length, 'test'),
      content: [
        section('Failures', [...named(broken).map(brokenTask), ...failures]),
        section('Tests', taskCards(shown, search)),
        section('Passed without results', taskList(named(silent), 'They wrote no JUnit XML with a test in it.')),
        section(
          'Not run',
          taskList(named(notRun), 'The build did not ask for them, skipped them, or stopped before them.'),
        ),
      ],
    };
  },
});
