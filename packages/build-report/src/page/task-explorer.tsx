import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { drawable, MOST_DRAWN, relativesOf } from './graph-scope.ts';
import type { Model, Task } from './model.ts';
import { Section } from './parts.tsx';
import { TaskGraph } from './task-graph.tsx';
import { TaskTable } from './task-table.tsx';
import { counted, OUTCOMES } from './words.ts';

/** The search, and the graph and the list that follow it. */
export function TaskExplorer({ model, selected }: { model: Model; selected: Task }): VNode {
  const { tasks } = model;
  const [query, setQuery] = useState('');
  const [isFocused, setFocused] = useState(tasks.length > MOST_DRAWN);
  const [isFitted, setFitted] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const found = useMemo(() => search(tasks, query), [query]);
  const matches = useMemo(() => found && new Set(found), [found]);
  const scope = useMemo(() => {
    if (isFocused) return relativesOf(selected);
    return found && tasks.length > MOST_DRAWN ? found : tasks;
  }, [isFocused && selected, found]);

  useLayoutEffect(() => {
    const jump = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target === field.current) return;
      event.preventDefault();
      field.current?.select();
      field.current?.focus();
    };
    addEventListener('keydown', jump);
    return () => removeEventListener('keydown', jump);
  }, []);

  const onInput = (text: string): void => {
    setQuery(text);
    // What is found may lie outside the focus.
    setFocused(text.trim() === '' && tasks.length > MOST_DRAWN);
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const first = key === 'Enter' ? search(tasks, field.current?.value ?? '')?.[0] : undefined;
    if (!first) return;
    location.hash = first.anchor;
    if (tasks.length > MOST_DRAWN) setFocused(true);
  };
  const tools = (
    <div class="tools">
      <input
        type="search"
        ref={field}
        aria-label="Search tasks"
        placeholder="Search tasks (press /)"
        value={query}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <label>
        <input type="checkbox" checked={isFocused} onChange={() => setFocused(!isFocused)} /> Focus on the selected task
      </label>
      <label>
        <input type="checkbox" checked={isFitted} onChange={() => setFitted(!isFitted)} /> Fit
      </label>
    </div>
  );
  const drawn = useMemo(() => drawable(scope), [scope]);
  return (
    <Section title="Tasks" tools={tools}>
      {drawn.length > 0 && (
        <TaskGraph isFitted={isFitted} tasks={drawn} selected={selected} matches={isFocused ? undefined : matches} />
      )}
      <p class="muted" role="status">
        {found && `Found ${found.length.toLocaleString('en')} of ${counted(tasks.length, 'task')}. `}
        {isFocused && `${selected.path} is related to ${counted(scope.length - 1, 'task')}. `}
        {scope.length > drawn.length && `The graph shows the ${isFocused ? 'nearest' : 'first'} ${drawn.length}.`}
      </p>
      <TaskTable key={query} tasks={found ?? tasks} selected={selected} />
    </Section>
  );
}

/** The tasks with each word in their path, type or outcome. One that has just that name comes first. */
function search(tasks: readonly Task[], query: string): Task[] | undefined {
  const whole = query.trim().toLowerCase();
  if (whole === '') return undefined;
  const words = whole.split(/\s+/);
  const found = tasks.filter(({ path, outcome, details }) => {
    const text = `${path} ${details?.taskType ?? ''} ${OUTCOMES[outcome]} ${outcome}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const rankOf = ({ path }: Task): number =>
    [whole, `:${whole}`].includes(path.toLowerCase()) ? 0 : path.toLowerCase().endsWith(`:${words.at(-1)}`) ? 1 : 2;
  return found.sort((a, b) => rankOf(a) - rankOf(b));
}
