// The daemon's client uses this file too, so it imports nothing.

export type Paint = (text: string) => string;

/** Colours by what they mean. */
export type Palette = Readonly<Record<'strong' | 'faint' | 'good' | 'bad', Paint>>;

const sgr =
  (code: string): Paint =>
  (text) =>
    text && `\u001b[${code}m${text}\u001b[0m`;

/** These are from the terminal's own theme, and so suit a light background and a dark one. */
export const COLOURS: Palette = { strong: sgr('1'), faint: sgr('2'), good: sgr('1;32'), bad: sgr('1;31') };

export const NO_COLOURS: Palette = { strong: String, faint: String, good: String, bad: String };
