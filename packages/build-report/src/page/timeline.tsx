import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Span } from '../report-data.ts';
import { followArrowKeys } from './arrow-keys.ts';
import type { Model, Task } from './model.ts';
import { Badge, Section } from './parts.tsx';
import { OUTCOMES, time } from './words.ts';

const GREATEST_ZOOM = 1024;
const MOST_BARS_IN_VIEW = 400;
/** A bar gets its task's name from this part of the visible width on. */
const NARROWEST_NAMED = 0.04;

type Bar = { readonly task: Task; readonly span: Span };

/** When each task ran, a row for each worker. */
export function Timeline({ model, selected }: { model: Model; selected: Task }): VNode {
  const [zoom, setZoom] = useState(1);
  const view = useRef<HTMLDivElement>(null);
  const { durationMs, plannedMs, tasks, slowest } = model;
  const share = (milliseconds: number): string => `${(100 * milliseconds) / durationMs}%`;
  const rows = useMemo(() => rowsOf(tasks), []);
  const outcomes = useMemo(() => new Set(slowest.map(({ outcome }) => outcome)), []);
  const anchor = selected.spans.length > 0 ? selected : (slowest[0] as Task);
  const stop = anchor.spans[0] as Span;

  const barOf = ({ task, span }: Bar): VNode => (
    <a
      key={`${task.index} ${span.startMs}`}
      href={`#${task.anchor}`}
      class={`bar ${task.outcome}${task.isCritical ? ' critical' : ''}${span.isWaiting ? ' waiting' : ''}`}
      style={{ left: share(span.startMs), width: share(span.durationMs) }}
      title={`${task.path}, ${OUTCOMES[task.outcome]}, ${time(task.durationMs)}${task.isCritical ? ', critical path' : ''}`}
      tabIndex={span === stop ? 0 : -1}
      aria-current={task === selected || undefined}
    >
      {(span.durationMs * zoom) / durationMs >= NARROWEST_NAMED && <span>{task.path}</span>}
    </a>
  );

  useLayoutEffect(() => {
    const box = view.current as HTMLDivElement;
    const [start, end] = [stop.startMs, stop.startMs + stop.durationMs];
    const [left, right] = [(start / durationMs) * box.scrollWidth, (end / durationMs) * box.scrollWidth];
    const isInView = right >= box.scrollLeft && left <= box.scrollLeft + box.clientWidth;
    if (!isInView) box.scrollLeft = left - box.clientWidth / 4;
  }, [zoom, stop]);

  const tools = (
    <div class="tools">
      <button type="button" aria-disabled={zoom === 1} onClick={() => setZoom(Math.max(1, zoom / 2))}>
        Zoom out
      </button>
      <button
        type="button"
        aria-disabled={zoom === GREATEST_ZOOM}
        onClick={() => setZoom(Math.min(GREATEST_ZOOM, zoom * 2))}
      >
        Zoom in
      </button>
    </div>
  );
  return (
    <Section title="Timeline" tools={tools}>
      <div class="timeline">
        <div class="worker-names" aria-hidden="true">
          {rows.map(({ name }, row) => (
            <div key={row}>{name}</div>
          ))}
        </div>
        <nav class="scroller" aria-label="Tasks by worker" onKeyDown={followArrowKeys} ref={view}>
          <div class="lanes" style={{ width: `${zoom * 100}%` }}>
            {ticksOf(durationMs, zoom).map(([at, label]) => (
              <span class="tick" key={at} style={{ left: share(at) }}>
                {label}
              </span>
            ))}
            <div class="configuring" style={{ width: share(plannedMs) }} title={`Configuring, ${time(plannedMs)}`} />
            {rows.map(({ bars }, row) => (
              <div class="lane" key={row}>
                {uncovered(bars, durationMs / zoom / MOST_BARS_IN_VIEW, anchor).map(barOf)}
              </div>
            ))}
          </div>
        </nav>
      </div>
      <p class="legend">
        {(Object.keys(OUTCOMES) as Task['outcome'][]).map(
          (outcome) => outcomes.has(outcome) && <Badge key={outcome} outcome={outcome} />,
        )}
        <span class="key critical-key">critical path</span>
        <span class="key configuring-key">configuring</span>
      </p>
    </Section>
  );
}

function rowsOf(tasks: readonly Task[]): { name: string; bars: Bar[] }[] {
  const [working, waiting]: [Bar[][], Bar[][]] = [[], []];
  const all = tasks.flatMap((task) => task.spans.map((span) => ({ task, span })));
  for (const bar of all.sort((a, b) => a.span.startMs - b.span.startMs)) {
    const rows = bar.span.isWaiting ? waiting : working;
    rows[bar.span.row] ??= [];
    rows[bar.span.row]?.push(bar);
  }
  return [
    ...working.map((bars, row) => ({ name: `Worker ${row + 1}`, bars })),
    ...waiting.map((bars) => ({ name: 'Waiting', bars })),
  ];
}

/** In a large build many short bars fall on the same pixels, and drawing them all would only cost time. */
function uncovered(bars: readonly Bar[], narrowestMs: number, selected: Task): readonly Bar[] {
  if (bars.length <= MOST_BARS_IN_VIEW / 4) return bars;
  let coveredMs = 0;
  return bars.filter(({ task, span: { startMs, durationMs } }) => {
    const matters = task === selected || task.isCritical || task.outcome === 'failed';
    if (!matters && startMs + durationMs < coveredMs) return false;
    coveredMs = startMs + Math.max(durationMs, narrowestMs);
    return true;
  });
}

/** Round times, of which a handful are in view at once. */
function ticksOf(durationMs: number, zoom: number): [atMs: number, label: string][] {
  const least = durationMs / zoom / 8;
  const [size, unit] = least > 30_000 ? [60_000, 'min'] : durationMs >= 2000 ? [1000, 's'] : [1, 'ms'];
  const power = 10 ** Math.floor(Math.log10(least / size));
  const step = power * ([1, 2, 5].find((factor) => factor * power * size >= least) ?? 10);
  return Array.from({ length: Math.ceil(durationMs / size / step - 0.4) }, (_, index) => [
    index * step * size,
    `${Number((index * step).toPrecision(8))} ${unit}`,
  ]);
}
