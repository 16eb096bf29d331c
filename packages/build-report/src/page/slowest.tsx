import type { ComponentChildren, VNode } from 'preact';
import type { Model, Task } from './model.ts';
import { Section, TaskLink } from './parts.tsx';
import { time } from './words.ts';

type Row = { readonly label: ComponentChildren; readonly durationMs: number };

/** The slowest tasks and tests. */
export function Slowest({ model: { slowest, tests, tasks } }: { model: Model }): VNode {
  const taskRows = slowest
    .slice(0, 10)
    .map((task) => ({ label: <TaskLink task={task} />, durationMs: task.durationMs }));
  const testRows = tests.slowest.map(({ task, name, durationMs }) => {
    const { anchor, path } = tasks[task] as Task;
    const label = (
      <a href={`#${anchor}`} title={path}>
        {name}
      </a>
    );
    return { label, durationMs };
  });
  return (
    <div class="pair">
      <Ranking title="Slowest tasks" rows={taskRows} />
      {testRows.length > 0 && <Ranking title="Slowest tests" rows={testRows} />}
    </div>
  );
}

function Ranking({ title, rows }: { title: string; rows: readonly Row[] }): VNode {
  const longest = rows[0]?.durationMs || 1;
  return (
    <Section title={title}>
      <ol class="ranking">
        {rows.map(({ label, durationMs }, place) => (
          <li key={place} style={{ '--share': `${(100 * durationMs) / longest}%` }}>
            {label} <span class="number">{time(durationMs)}</span>
          </li>
        ))}
      </ol>
    </Section>
  );
}
