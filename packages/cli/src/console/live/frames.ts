// Between frames the cursor rests where the next output belongs, on the row above the status. So nothing here counts
// rows that were drawn earlier, a number that a resized window would make wrong. Nor can a frame ever erase output.

const ESC = '\u001b';
const [SAVE_CURSOR, RESTORE_CURSOR] = [`${ESC}7`, `${ESC}8`];
const [HIDE_CURSOR, SHOW_CURSOR] = [`${ESC}[?25l`, `${ESC}[?25h`];
const [STOP_WRAPPING, WRAP] = [`${ESC}[?7l`, `${ESC}[?7h`];
const [CLEAR_ROW, CLEAR_BELOW] = [`${ESC}[K`, `${ESC}[J`];
/** Unlike a line feed, it keeps the column of whatever the user has typed. */
const DOWN_OR_SCROLL = `${ESC}D`;
const NEXT_ROW = `\r${ESC}[B`;

/** A terminal that knows these shows all between them at once. Others ignore them. */
export const [BEGIN_UPDATE, END_UPDATE] = [`${ESC}[?2026h`, `${ESC}[?2026l`];

/** It starts a row down, because tmux keeps in its history a screen that is cleared from the top. */
export const ERASE = `${CLEAR_ROW}${SAVE_CURSOR}${NEXT_ROW}${CLEAR_BELOW}${RESTORE_CURSOR}`;

/** Writes over the last frame without blanking it. Every mode is put back, so a killed build leaves none set. */
export function frameOf(lines: readonly string[]): string {
  const makeRoom = `${DOWN_OR_SCROLL.repeat(lines.length)}${ESC}[${lines.length}A`;
  const rows = lines.map((line) => NEXT_ROW + line + CLEAR_ROW).join('');
  const drawing = `${SAVE_CURSOR}${STOP_WRAPPING}${rows}${CLEAR_BELOW}${RESTORE_CURSOR}${WRAP}`;
  return `${HIDE_CURSOR}${CLEAR_ROW}${makeRoom}${drawing}${SHOW_CURSOR}`;
}
