import type { BuildEvent } from '@treadle/engine';
import { formatCount as count } from './units.ts';

/** Says what `--affected` has chosen and, if asked, why. */
export function renderAffected(
  { ref, base, changedFiles, projects }: Extract<BuildEvent, { type: 'affected' }>,
  why: boolean,
): string {
  const chosen = projects.filter(({ reason }) => reason !== undefined);
  const cause = `${count(changedFiles, 'changed file')} since '${ref}' (${base.slice(0, 7)})`;
  const lines = [`Affected by ${cause}: ${chosen.length} of ${count(projects.length, 'project')}.`];
  if (why) {
    for (const { path, reason } of projects)
      lines.push(`  '${path}' is ${reason ? `affected: ${reason}` : 'left out.'}`);
  }
  return `${lines.join('\n')}\n`;
}
