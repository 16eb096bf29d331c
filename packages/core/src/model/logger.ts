import { format } from 'node:util';

/** From most to least important. `-q` shows `quiet` and above, the default `lifecycle`, and `-i` shows `info`. */
export type LogLevel = 'error' | 'quiet' | 'warn' | 'lifecycle' | 'info';

/** Writes one line at a level. The arguments are formatted as by `console.log`. */
export type Logger = Readonly<Record<LogLevel, (...parts: unknown[]) => void>>;

export function createLogger(write: (level: LogLevel, text: string) => void): Logger {
  const at =
    (level: LogLevel) =>
    (...parts: unknown[]): void =>
      write(level, `${format(...parts)}\n`);
  return { error: at('error'), quiet: at('quiet'), warn: at('warn'), lifecycle: at('lifecycle'), info: at('info') };
}
