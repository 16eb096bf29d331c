import { UsageError } from '@treadle/engine';
import type { ScriptRuntime } from '@treadle/script-loader';
import type { CommandLine } from '../arguments/parse-arguments.ts';

/** What one of Treadle's own commands is run with. */
export interface Invocation {
  readonly commandLine: CommandLine;
  readonly options: Readonly<Record<string, string | undefined>>;
  readonly operands: readonly string[];
  readonly runtime: ScriptRuntime;
}

export function badOption(message: string, hint: string): UsageError {
  return new UsageError({ code: 'bad-option', message, hint });
}
