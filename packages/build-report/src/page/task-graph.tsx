import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { followArrowKeys } from './arrow-keys.ts';
import { layOut } from './graph-layout.ts';
import { edgesAmong } from './graph-scope.ts';
import type { Task } from './model.ts';
import { OUTCOMES } from './words.ts';

interface Props {
  readonly tasks: readonly Task[];
  readonly selected: Task;
  /** While there is a search, the others fade. */
  readonly matches: ReadonlySet<Task> | undefined;
  /** Whether it shrinks until all of it is in view. */
  readonly isFitted: boolean;
}

/** Draws tasks, with an arrow from each to those that wait for it. */
export function TaskGraph({ tasks, selected, matches, isFitted }: Props): VNode {
  const view = useRef<HTMLElement>(null);
  const [scale, setScale] = useState(1);
  const ordered = tasks.toSorted((a, b) => a.index - b.index);
  const { width, height, nodes, edges } = useMemo(
    () => layOut(ordered, edgesAmong(ordered)),
    [ordered.map(({ index }) => index).join()],
  );
  const wanted = tasks.filter((task) => !matches || matches.has(task));
  const stop = wanted.includes(selected) ? selected : (wanted[0] ?? tasks[0]);

  useLayoutEffect(() => {
    const box = view.current as HTMLElement;
    const fit = (): void =>
      setScale(isFitted ? Math.min(1, (box.offsetWidth - 4) / width, (box.offsetHeight - 4) / height) : 1);
    fit();
    addEventListener('resize', fit);
    return () => removeEventListener('resize', fit);
  }, [isFitted, width, height]);

  useLayoutEffect(() => {
    const box = view.current as HTMLElement;
    const node = box.querySelector<HTMLElement>('[tabindex="0"]');
    if (!node) return;
    const [inner, outer] = [node.getBoundingClientRect(), box.getBoundingClientRect()];
    if (inner.left < outer.left || inner.right > outer.right) {
      box.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
    }
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      box.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
    }
  }, [stop, nodes, scale]);

  return (
    <nav class="graph scroller" aria-label="Graph" onKeyDown={followArrowKeys} ref={view}>
      <div style={{ width: `${width}px`, height: `${height}px`, zoom: String(scale) }}>
        <svg width={width} height={height} aria-hidden="true">
          <marker
            id="arrow"
            markerUnits="userSpaceOnUse"
            markerWidth="7"
            markerHeight="8"
            refX="6"
            refY="4"
            orient="auto"
          >
            <path d="M0 0L7 4L0 8Z" />
          </marker>
          {edges.map(({ from, to, path }) => (
            <path
              key={`${from.index} ${to.index}`}
              d={path}
              class={`edge${from.nextCritical === to.index ? ' critical' : ''}${to.dependsOn.includes(from) ? '' : ' ordering'}`}
              marker-end="url(#arrow)"
            />
          ))}
        </svg>
        {nodes.map(({ task, project, name, box }) => (
          <a
            key={task.index}
            href={`#${task.anchor}`}
            class={`node ${task.outcome}${matches ? (matches.has(task) ? ' match' : ' faded') : ''}`}
            style={box}
            title={`${task.path}, ${OUTCOMES[task.outcome]}`}
            tabIndex={task === stop ? 0 : -1}
            aria-current={task === selected || undefined}
          >
            <small>{project}</small>
            <span>{name}</span>
          </a>
        ))}
      </div>
    </nav>
  );
}
