import type { VNode } from 'preact';
import { type Model, savedMsOf, sum } from './model.ts';
import { counted, OUTCOMES, time, VERDICTS } from './words.ts';

/** The outcome, and the build in figures. */
export function Summary({ model }: { model: Model }): VNode {
  const { tasks, tests, criticalPath } = model;
  const outcomes = Object.entries(OUTCOMES).flatMap(([outcome, word]) => {
    const count = tasks.filter((task) => task.outcome === outcome).length;
    return count > 0 ? `${count.toLocaleString('en')} ${word}`.replaceAll(' ', '\u00a0') : [];
  });
  const restored = tasks.filter(({ outcome }) => outcome === 'from-cache');
  const figures = [
    ['Time', time(model.durationMs), `${time(model.plannedMs)} to configure and plan`],
    ['Tasks', tasks.length.toLocaleString('en'), outcomes.join(', ') || 'None was planned'],
    criticalPath.length > 0 && [
      'Critical path',
      time(sum(criticalPath, ({ durationMs }) => durationMs)),
      `A chain of ${counted(criticalPath.length, 'task')}`,
    ],
    tasks.length > 0 && [
      'Saved by the cache',
      time(Math.max(0, sum(restored, savedMsOf))),
      `${counted(restored.length, 'task')} restored`,
    ],
    tests.count > 0 && ['Tests run', tests.count.toLocaleString('en'), `${tests.failed || 'None'} failed`],
  ];
  return (
    <header class="summary">
      <h1 class={model.result}>{VERDICTS[model.result]}</h1>
      <p>
        <strong>{model.name}</strong> <code>{model.command}</code>{' '}
        <time>{new Date(model.startedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}</time>
      </p>
      <dl class="figures">
        {figures
          .filter((figure) => figure !== false)
          .map(([name, value, note]) => (
            <div class="card" key={name}>
              <dt>{name}</dt>
              <dd class="figure">{value}</dd>
              <dd class="muted">{note}</dd>
            </div>
          ))}
      </dl>
    </header>
  );
}
