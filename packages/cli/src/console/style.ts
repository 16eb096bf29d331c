import { COLOURS, NO_COLOURS, type Palette } from './palette.ts';
import type { Stream } from './task-blocks.ts';

export const CONSOLE_MODES = ['auto', 'plain', 'rich'] as const;

export type ConsoleMode = (typeof CONSOLE_MODES)[number];

export interface Style {
  /** Whether the progress is drawn below the output. */
  readonly isLive: boolean;
  readonly palettes: Readonly<Record<Stream, Palette>>;
}

/** What a process knows of where its output goes. */
interface ProcessOutput extends Readonly<Record<Stream, { readonly isTTY?: boolean }>> {
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** `auto` is `rich` for a person at a terminal. `NO_COLOR` takes only the colour away, as its convention says. */
export function chooseStyle(mode: ConsoleMode, { env, stdout, stderr }: ProcessOutput): Style {
  const isCi = !['', '0', 'false'].includes(env.CI?.toLowerCase() ?? '');
  const isLive = mode === 'auto' ? stdout.isTTY === true && !isCi && env.TERM !== 'dumb' : mode === 'rich';
  const palette = isLive && !env.NO_COLOR ? COLOURS : NO_COLOURS;
  return { isLive, palettes: { stdout: palette, stderr: mode === 'rich' || stderr.isTTY ? palette : NO_COLOURS } };
}
