import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Model, savedMsOf, type Task } from './model.ts';
import { Badge, Log, TaskLink, useFirst } from './parts.tsx';
import { counted, time } from './words.ts';

/** All about the selected task. */
export function TaskPanel({ model, task, isChosen }: { model: Model; task: Task; isChosen: boolean }): VNode {
  const panel = useRef<HTMLElement>(null);
  const { spans, details } = task;
  const [span] = spans;
  useLayoutEffect(() => {
    const box = panel.current as HTMLElement;
    box.scrollTop = 0;
    // A link in the panel is gone once it is followed, and would take the focus along.
    if (isChosen && document.activeElement === document.body) box.focus({ preventScroll: true });
  }, [task]);

  const inputs = [
    ...(details?.files ?? []).map(({ name, roots, count }) => (
      <Entry key={`files ${name}`} name={name} note={counted(count, 'file')} lines={roots} />
    )),
    ...(details?.values ?? []).map(({ name, shown }) => (
      <Entry key={name} name={name} note={shown === undefined ? 'not shown' : <code>{shown}</code>} lines={[]} />
    )),
  ];
  const outputs = (details?.outputs ?? []).map(({ name, path }) => <Entry key={name} name={name} lines={[path]} />);
  const links = (tasks: readonly Task[]): VNode[] => tasks.map((other) => <TaskLink key={other.index} task={other} />);
  return (
    <section class={`card panel${isChosen ? ' chosen' : ''}`} aria-label="Selected task" tabIndex={-1} ref={panel}>
      <h2 class="code" aria-live="polite">
        {task.path}
      </h2>
      <p class="facts">
        <Badge outcome={task.outcome} /> {span && <strong>{time(task.durationMs)}</strong>}{' '}
        {task.isCritical && <span class="key critical-key">critical path</span>}
      </p>
      {details && span && (
        <p class="muted">
          {details.description} Type {details.taskType}. Started after {time(span.startMs)}, on worker {span.row + 1}.
          {details.cachedRunMs !== undefined &&
            ` It took ${time(details.cachedRunMs)} when it ran, so the cache saved ${savedMsOf(task) > 0 ? time(savedMsOf(task)) : 'nothing'}.`}
        </p>
      )}
      <div key={task.index}>
        <Part title="Reason" items={span ? task.reasons : [whyNotRun(task, model)]} />
        {task.log && (
          <>
            <h3>Log</h3>
            <Log text={task.log} />
          </>
        )}
        <Part title="Inputs" items={inputs} />
        <Part title="Outputs" items={outputs} />
        <Part title="Depends on" items={links(task.dependsOn)} />
        <Part title="Runs after" items={links(task.runsAfter)} />
        <Part title="Awaited by" items={links(task.followers)} />
      </div>
    </section>
  );
}

function whyNotRun({ dependsOn }: Task, { result, slowest }: Model): string {
  const failed = dependsOn.find(({ outcome }) => outcome === 'failed');
  if (failed) return `It depends on '${failed.path}', which failed.`;
  if (result === 'interrupted') return 'The build was interrupted before it could start.';
  if (result !== 'success') return 'The build failed before it could start.';
  return slowest.length === 0 ? 'This was a dry run.' : 'No task that needs it as a finalizer has run.';
}

function Part({ title, items }: { title: string; items: readonly ComponentChildren[] }): VNode | null {
  const [shown, more] = useFirst(items, 20);
  if (items.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul aria-label={title}>
        {shown.map((item, place) => (
          <li key={place}>{item}</li>
        ))}
      </ul>
      {more}
    </>
  );
}

/** An input or output that was declared without a name has a number, such as `#1`. */
function Entry({ name, note, lines }: { name: string; note?: ComponentChildren; lines: readonly string[] }): VNode {
  const [shown, more] = useFirst(lines, 4);
  return (
    <>
      {!name.startsWith('#') && `${name} `}
      <span class="muted">{note}</span>
      {shown.map((line, place) => (
        <code class="path" key={place} title={line}>
          {line.replace(/^(\$TREADLE_HOME\/).+\//, '$1…/')}
        </code>
      ))}
      {more}
    </>
  );
}
