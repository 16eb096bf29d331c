import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Task } from './model.ts';
import { OUTCOMES } from './words.ts';

/** A part of the page under its heading. `tools` stand beside the heading. */
export function Section(props: { title: string; tools?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <section class="card" aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.tools}
      </header>
      {props.children}
    </section>
  );
}

/** A task's name, which selects it. */
export function TaskLink({ task }: { task: Task }): VNode {
  return (
    <a class="code" href={`#${task.anchor}`}>
      {task.path}
    </a>
  );
}

/** An outcome, in colour and in words. */
export function Badge({ outcome }: { outcome: Task['outcome'] }): VNode {
  return <span class={`badge ${outcome}`}>{OUTCOMES[outcome]}</span>;
}

/** Text that may be long, in a box that the keyboard can scroll. */
export function Log({ text }: { text: string }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari does not let the keyboard into a scrolling box otherwise.
    <pre class="log" tabIndex={0}>
      {text}
    </pre>
  );
}

/** The first items of a list that may have thousands, and a button for more. */
export function useFirst<T>(items: readonly T[], first: number): [shown: T[], button: VNode | undefined] {
  const [limit, setLimit] = useState(first);
  const button = (
    <button type="button" class="more" onClick={() => setLimit(limit * 5)}>
      Show more ({(items.length - limit).toLocaleString('en')} left)
    </button>
  );
  return [items.slice(0, limit), items.length > limit ? button : undefined];
}
