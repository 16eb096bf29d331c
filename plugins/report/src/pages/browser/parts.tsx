import { type ComponentChildren, toChildArray, type VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Parent {
  readonly children: ComponentChildren;
}

/** A row that opens. What is inside is drawn only then, which keeps a large report quick. */
export function Expandable(props: Parent & { row: ComponentChildren; isOpen?: boolean; class?: string }): VNode {
  const [isDrawn, setDrawn] = useState(props.isOpen);
  return (
    <details class={props.class} open={props.isOpen} onToggle={() => setDrawn(true)}>
      <summary class="row">{props.row}</summary>
      {isDrawn && <div class="inside">{props.children}</div>}
    </details>
  );
}

/** Text in a box that the keyboard can scroll. */
export function Log({ children }: Parent): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari does not let the keyboard into a scrolling box otherwise.
    <pre class="log" tabIndex={0}>
      {children}
    </pre>
  );
}

/** It is left out if it has no content. */
export function Section({ title, children }: Parent & { title: string }): VNode | null {
  if (toChildArray(children).length === 0) return null;
  return (
    <section>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number.toLocaleString('en')} ${number === 1 ? one : many}`;
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): [Key, T[]][] {
  return [...Map.groupBy(items, keyOf)];
}
