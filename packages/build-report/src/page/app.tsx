import type { VNode } from 'preact';
import { Failures } from './failures.tsx';
import type { Model } from './model.ts';
import { Log, Section } from './parts.tsx';
import { Slowest } from './slowest.tsx';
import { Summary } from './summary.tsx';
import { TaskExplorer } from './task-explorer.tsx';
import { TaskPanel } from './task-panel.tsx';
import { Timeline } from './timeline.tsx';
import { useSelection } from './use-selection.ts';

/** The whole page. */
export function App({ model }: { model: Model }): VNode {
  const { selected, isChosen } = useSelection(model);
  return (
    <main class={selected && 'with-panel'}>
      <Summary model={model} />
      <div class="sections">
        {model.failures.length > 0 && <Failures model={model} />}
        {selected && model.slowest.length > 0 && <Timeline model={model} selected={selected} />}
        {selected && <TaskExplorer model={model} selected={selected} />}
        {model.slowest.length > 0 && <Slowest model={model} />}
        {model.log && (
          <Section title="Output outside tasks">
            <Log text={model.log} />
          </Section>
        )}
      </div>
      {selected && <TaskPanel model={model} task={selected} isChosen={isChosen} />}
    </main>
  );
}
