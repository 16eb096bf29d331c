import { basename } from 'node:path';
import type { SourceLocation } from '@treadle/core';
import type { Failure, TaskDetails } from '@treadle/engine';
import { criticalPathOf } from './critical-path.ts';
import type { RecordedTask, Recording } from './recording.ts';
import type { ReportData, ReportedFailure, ReportedTask } from './report-data.ts';
import { LONGEST_LOG } from './text/log-buffer.ts';
import { createCleaner, type Folders, type SecretSources } from './text/secrets.ts';

/** The logs of the tasks that did not fail share this many characters, so that the page opens quickly. */
const ROOM_FOR_LOGS = 10_000_000;
const SLOWEST_TESTS = 10;

type Clean = (text: string) => string;

/** Turns a recording into what may be shown. Every text of the user's is cleaned here. */
export function assembleReport(
  recording: Recording,
  build: Folders & Omit<SecretSources, 'inputs'>,
  scriptNames: readonly string[] = [],
): ReportData {
  const recorded = [...recording.tasks.values()];
  const name = basename(build.rootDirectory);
  const inputs = recorded.flatMap(({ details }) => details?.values ?? []);
  const clean = createCleaner({ ...build, inputs }, [name, ...scriptNames, ...recording.tasks.keys()]);
  const indices = new Map(recorded.map(({ node }, index) => [node.task, index]));
  const indicesOf = (paths: readonly string[]): number[] => paths.flatMap((path) => indices.get(path) ?? []);
  const logLimit = shareOfLogs(recorded);

  const tasks = recorded.map(
    ({ node, outcome, durationMs = 0, spans, reasons = [], details, log }): ReportedTask => ({
      path: clean(node.task),
      dependsOn: indicesOf(node.dependsOn),
      runsAfter: indicesOf(node.runsAfter),
      outcome: outcome ?? 'not-run',
      durationMs,
      spans,
      reasons: reasons.map((reason) => clean(withoutValues(reason))),
      details: details && cleanDetails(details, clean),
      log: clean(log.read(outcome === 'failed' ? LONGEST_LOG : logLimit)),
    }),
  );
  return {
    version: 1,
    name: clean(name),
    command: clean(['treadle', ...build.taskArguments].join(' ')),
    result: recording.result,
    startedAt: recording.startedAt,
    durationMs: recording.durationMs,
    plannedMs: recording.plannedMs ?? recording.durationMs,
    failures: recording.failures.map((failure) => describeFailure(failure, recording, indices, clean)),
    tasks,
    criticalPath: criticalPathOf(tasks),
    tests: {
      count: recording.tests.length,
      failed: recording.tests.filter(({ hasFailed }) => hasFailed).length,
      slowest: recording.tests
        .toSorted((a, b) => b.durationMs - a.durationMs)
        .slice(0, SLOWEST_TESTS)
        .map(({ task, name, durationMs }) => ({ task: indices.get(task) as number, name: clean(name), durationMs })),
    },
    log: clean(recording.log.read()),
  };
}

/** The earlier value came with another command line, whose secrets are not known now. */
function withoutValues(reason: string): string {
  return reason.replace(/^(Input '.*?' changed) from .*$/s, '$1.');
}

/** Short logs stay whole, and the long ones get equal parts of what is left. */
function shareOfLogs(tasks: readonly RecordedTask[]): number {
  const lengths = tasks.map(({ log }) => log.length).sort((a, b) => a - b);
  let room = ROOM_FOR_LOGS;
  for (const [index, length] of lengths.entries()) {
    const share = Math.floor(room / (lengths.length - index));
    if (length > share) return Math.min(share, LONGEST_LOG);
    room -= length;
  }
  return LONGEST_LOG;
}

function cleanDetails(details: TaskDetails, clean: Clean): TaskDetails {
  const { taskType, description, values, files, outputs, cachedRunMs } = details;
  return {
    taskType: clean(taskType),
    description: description && clean(description),
    values: values.map(({ name, shown }) => ({ name: clean(name), shown: shown && clean(shown) })),
    files: files.map(({ name, roots, count }) => ({ name: clean(name), roots: roots.map(clean), count })),
    outputs: outputs.map(({ name, path }) => ({ name: clean(name), path: clean(path) })),
    cachedRunMs,
  };
}

/** Unlike the console it quotes no source, since a script's line may hold a password. */
function describeFailure(
  { task, problem: { message, detail, location, notes = [], hint } }: Failure,
  { tasks }: Recording,
  indices: ReadonlyMap<string, number>,
  clean: Clean,
): ReportedFailure {
  const at = (place: SourceLocation | undefined): string | undefined =>
    place && `at ${[place.file, place.line, place.line && place.column].filter(Boolean).join(':')}`;
  const lines = [detail, at(location), ...notes.flatMap((note) => [note.message, at(note.location)])];
  const errors = tasks.get(task ?? '')?.errors ?? [];
  const repeated = location && errors.find((error) => at(error.location) === at(location));
  return {
    task: task === undefined ? undefined : indices.get(task),
    message: clean(message),
    explanation: clean(lines.filter(Boolean).join('\n')),
    hint: hint && clean(hint),
    findings: errors
      .filter((error) => error !== repeated)
      .map((error) => clean([error.message.trim(), at(error.location)].filter(Boolean).join('\n'))),
  };
}
