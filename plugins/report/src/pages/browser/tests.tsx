import type { ComponentChildren, VNode } from 'preact';
import type { Printed, TestCase, TestSuite, TestsPage, TestTaskResult } from '../data.ts';
import { count, Expandable, groupBy, Log, Section } from './parts.tsx';
import { Marked, type Search } from './search.tsx';
import { readData, showPage } from './show-page.tsx';

interface Test extends TestCase {
  readonly task: TestTaskResult;
  readonly suite: TestSuite;
}

const MOST_OPEN_FAILURES = 20;
const MOST_OPEN_ROWS = 300;
/** In the order in which tests are listed. */
const STATUSES = ['failed', 'skipped', 'passed'] as const;
const TONES = { failed: 'bad', skipped: 'warn', passed: 'good' } as const;
const UNEXPLAINED =
  "It failed, though no test in its results did, so they may be incomplete or old. The build's output says why.";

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

function Verdict(): ComponentChildren {
  const failedTasks = tasks.filter(({ state }) => state === 'failed').length;
  if (failed > 0)
    return <span class="bad">{`${failed.toLocaleString('en')} of ${count(tests.length, 'test')} failed`}</span>;
  if (failedTasks > 0) return <span class="bad">{count(failedTasks, 'test task')} failed</span>;
  if (passed > 0) return <span class="good">{count(passed, 'test')} passed</span>;
  return silent.length > 0 ? <span class="good">{count(silent.length, 'test task')} passed</span> : 'No tests ran';
}

function duration(some: readonly TestCase[]): string {
  const seconds = some.reduce((sum, test) => sum + test.seconds, 0);
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

function rowOf(name: ComponentChildren, badges: ComponentChildren, some: readonly Test[]): ComponentChildren {
  return [<span class="name">{name}</span>, badges, <span class="cell number">{duration(some)}</span>];
}

function Output({ of, whose }: { of: Printed; whose: string }): ComponentChildren {
  const streams = Object.entries({ output: of.stdout, error: of.stderr }).filter(([, text]) => text);
  return streams.map(([name, text]) => (
    <Expandable row={<span class="name muted">{`Standard ${name} of the ${whose}`}</span>}>
      <Log>{text}</Log>
    </Expandable>
  ));
}

function Details({ test }: { test: Test }): VNode {
  return (
    <>
      {test.message && <Marked class="text message code" text={test.message} />}
      {test.trace && <Log>{test.trace}</Log>}
      <Output of={test} whose="test" />
    </>
  );
}

function Failure({ test, isOpen }: { test: Test; isOpen: boolean }): VNode {
  const name = [<Marked class="muted" text={`${test.suite.name} › `} />, <Marked text={test.name} />];
  const row = rowOf(name, <Marked class="badge" text={test.task.path} />, [test]);
  return (
    <Expandable class="card alarm" row={row} isOpen={isOpen}>
      <Details test={test} />
      <Output of={test.suite} whose="suite" />
    </Expandable>
  );
}

function TestRow({ test }: { test: Test }): VNode {
  const { name, status, message, trace, stdout, stderr } = test;
  const row = rowOf(<Marked text={name} />, <span class={`badge ${TONES[status]}`}>{status}</span>, [test]);
  if (!(message ?? trace ?? stdout ?? stderr)) return <div class="row">{row}</div>;
  return (
    <Expandable row={row}>
      <Details test={test} />
    </Expandable>
  );
}

function summaryOf(name: string, some: Test[]): ComponentChildren {
  const badges = STATUSES.map((status) => {
    const { length } = those(status, some);
    return length > 0 && <span class={`badge ${TONES[status]}`}>{`${length.toLocaleString('en')} ${status}`}</span>;
  });
  return rowOf(<Marked text={name} />, badges, some);
}

/** Those with a failure come first, and the rest keep their order. */
function failuresFirst<Key>(some: Test[], keyOf: (test: Test) => Key): [Key, Test[]][] {
  const rank = ([, group]: [Key, Test[]]): number => Number(group.every(({ status }) => status !== 'failed'));
  return groupBy(some, keyOf).sort((a, b) => rank(a) - rank(b));
}

function Suites({ some, areOpen }: { some: Test[]; areOpen: boolean }): VNode[] {
  return failuresFirst(some, ({ suite }) => suite).map(([suite, inSuite]) => (
    <Expandable row={summaryOf(suite.name, inSuite)} isOpen={areOpen}>
      {STATUSES.flatMap((status) => those(status, inSuite).map((test) => <TestRow test={test} />))}
      <Output of={suite} whose="suite" />
    </Expandable>
  ));
}

function taskCards(shown: Test[], search: Search): VNode[] {
  const opensSuites = (search.hasWords || search.isNarrowed) && shown.length <= MOST_OPEN_ROWS;
  const opensTasks = new Set(shown.map(({ suite }) => suite)).size <= MOST_OPEN_ROWS;
  return failuresFirst(shown, ({ task }) => task).map(([{ path }, some]) => (
    <Expandable class="card" row={summaryOf(path, some)} isOpen={opensTasks}>
      <Suites some={some} areOpen={opensSuites} />
    </Expandable>
  ));
}

/** Says something of whole tasks, if there are any. */
function taskNote(some: readonly TestTaskResult[], notes: readonly string[], className = 'card'): VNode | false {
  return (
    some.length > 0 && (
      <div class={className}>
        <p class="text">{some.map(({ path }) => path).join(', ')}</p>
        {notes.map((note) => (
          <p class="text muted">{note}</p>
        ))}
      </div>
    )
  );
}

showPage({
  title,
  heading: [
    <Verdict />,
    notRun.length > 0 && <span class="muted">, and {count(notRun.length, 'task')} did not run</span>,
  ],
  figures: [
    { name: 'Failed', value: failed, tone: failed > 0 && 'bad' },
    { name: 'Passed', value: passed, tone: passed > 0 && 'good' },
    { name: 'Skipped', value: skipped, tone: skipped > 0 && 'warn' },
    { name: 'Time in tests', value: duration(tests) },
  ],
  searchLabel: 'Search tests, suites, tasks and messages',
  checkboxLabel: 'Failed and skipped only',
  resultsOf(search) {
    const shown = tests.filter(
      ({ name, suite, task, message, status }) =>
        !(search.isNarrowed && status === 'passed') && search.matches(name, suite.name, task.path, message),
    );
    const named = (some: TestTaskResult[]): TestTaskResult[] => some.filter(({ path }) => search.matches(path));
    const content = (
      <>
        <Section title="Failures">
          {named(broken).map((task) => taskNote([task], task.faults[0] ? task.faults : [UNEXPLAINED], 'card alarm'))}
          {those('failed', shown).map((test, index) => (
            <Failure test={test} isOpen={index < MOST_OPEN_FAILURES} />
          ))}
        </Section>
        <Section title="Tests">{taskCards(shown, search)}</Section>
        <Section title="Passed without results">
          {taskNote(named(silent), ['They wrote no JUnit XML with a test in it.'])}
        </Section>
        <Section title="Not run">
          {taskNote(named(notRun), ['The build did not ask for them, skipped them, or stopped before them.'])}
        </Section>
      </>
    );
    return [count(shown.length, 'test'), content];
  },
});
