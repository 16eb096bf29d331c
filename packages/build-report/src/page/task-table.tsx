import type { VNode } from 'preact';
import { followArrowKeys } from './arrow-keys.ts';
import type { Task } from './model.ts';
import { Badge, useFirst } from './parts.tsx';
import { time } from './words.ts';

/** Lists tasks, each with its first reason. */
export function TaskTable({ tasks, selected }: { tasks: readonly Task[]; selected: Task }): VNode | null {
  const [shown, more] = useFirst(tasks, 100);
  const stop = shown.includes(selected) ? selected : shown[0];
  if (!stop) return null;
  return (
    <div class="task-list">
      <table aria-label="Task list" onKeyDown={followArrowKeys}>
        <thead>
          <tr>
            <th>Task</th>
            <th>Outcome</th>
            <th class="number">Time</th>
            <th class="reason">Reason</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((task) => (
            <tr key={task.index} aria-current={task === selected || undefined}>
              <td>
                <a class="code" href={`#${task.anchor}`} tabIndex={task === stop ? 0 : -1}>
                  {task.path}
                </a>
              </td>
              <td>
                <Badge outcome={task.outcome} />
              </td>
              <td class="number">{task.spans.length > 0 && time(task.durationMs)}</td>
              <td class="reason muted" title={task.reasons[0]}>
                {task.reasons[0]}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}
