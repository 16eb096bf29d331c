import type { Item } from '../entry-format.ts';

/**
 * Whether the item is a link to something outside its output. A later run could write through it, so such entries do
 * not travel. A `..` counts only at the start of the target: after a name, which may be a link too, it could go anywhere.
 */
export function linksOutOfOutputs(item: Item): boolean {
  if (item.kind !== 'link') return false;
  if (item.path === '' || /^([/\\]|[A-Za-z]:)/.test(item.target)) return true;
  const steps = item.target.split(/[/\\]/).filter((step) => step !== '' && step !== '.');
  const ups = steps.lastIndexOf('..') + 1;
  return ups >= item.path.split('/').length || steps.slice(0, ups).some((step) => step !== '..');
}
