import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

/** Treadle trusts a file's status once the file is this old. */
const TRUSTED_AFTER_MS = 100;
/** The same if the time may come from a clock of whole seconds. */
const COARSE_TRUSTED_AFTER_MS = 3000;

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

/** Waits until all that is at or below `path` is old enough for its status to be trusted. */
export async function untilSettled(path) {
  const hasSettled = (time) => Date.now() - time > (time % 1000 === 0 ? COARSE_TRUSTED_AFTER_MS : TRUSTED_AFTER_MS);
  await until(() => changeTimesOf(path).every(hasSettled));
}

/** Waits until a write gets a later time than any before this call, and than the present. */
export async function untilFileClockTicks() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'treadle-clock-'));
  const read = () => {
    fs.writeFileSync(join(folder, 'now'), 'tick');
    return fs.statSync(join(folder, 'now')).ctimeMs;
  };
  const start = Math.max(read(), Date.now() + 1);
  await until(() => read() > start).finally(() => fs.rmSync(folder, { recursive: true }));
}

function changeTimesOf(path) {
  try {
    const status = fs.lstatSync(path);
    const below = status.isDirectory() ? fs.readdirSync(path).flatMap((name) => changeTimesOf(join(path, name))) : [];
    return [status.ctimeMs, ...below];
  } catch (error) {
    // A daemon has just removed it, which is a change too.
    if (error.code === 'ENOENT') return [Date.now()];
    throw error;
  }
}
