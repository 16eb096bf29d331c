import type { VNode } from 'preact';
import type { ReportedFailure } from '../report-data.ts';
import type { Model, Task } from './model.ts';
import { Log, Section, TaskLink, useFirst } from './parts.tsx';

/** What went wrong, where, and what to try. */
export function Failures({ model: { failures, tasks } }: { model: Model }): VNode {
  const [shown, more] = useFirst(failures, 5);
  return (
    <Section title={failures.length === 1 ? 'Failure' : `${failures.length} failures`}>
      {shown.map((failure, place) => (
        <FailureNote key={place} failure={failure} task={tasks[failure.task ?? -1]} />
      ))}
      {more}
    </Section>
  );
}

function FailureNote({ failure, task }: { failure: ReportedFailure; task: Task | undefined }): VNode {
  const { message, explanation, hint, findings } = failure;
  const [shown, more] = useFirst(findings, 3);
  return (
    <article class="failure-note">
      {task && (
        <h3>
          <TaskLink task={task} />
        </h3>
      )}
      <p class="message">{message}</p>
      {explanation && <pre>{explanation}</pre>}
      {shown.map((finding, place) => (
        <Log key={place} text={finding} />
      ))}
      {more}
      {hint && <p class="muted">{hint}</p>}
    </article>
  );
}
