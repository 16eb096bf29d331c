import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Model, Task } from './model.ts';

/**
 * The selected task is named in the address, so a plain link selects it, it can be shared, and Back works. Until then it
 * is the first that failed, or else the slowest.
 */
export function useSelection({ tasks, slowest }: Model): { selected: Task | undefined; isChosen: boolean } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return useMemo(() => {
    const chosen = tasks.find(({ anchor }) => `#${anchor}` === hash);
    const selected = chosen ?? tasks.find(({ outcome }) => outcome === 'failed') ?? slowest[0] ?? tasks[0];
    return { selected, isChosen: chosen !== undefined };
  }, [hash]);
}
