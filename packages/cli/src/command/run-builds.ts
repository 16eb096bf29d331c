import { BuildWatch } from '@treadle/engine';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { Superseded } from '../console/stop-reasons.ts';
import { refreshScriptConfig } from '../script-config.ts';
import { type BuildContext, buildOnce } from './build-once.ts';
import { displayPause } from './display.ts';
import { EXIT_CODES, exitCodeOfStop } from './exit-codes.ts';

/**
 * Runs the build once or, under `--continuous`, after each change until it is interrupted. It returns an exit code,
 * or `restart` if a package has changed that only a new process can load again.
 */
export async function runBuilds(commandLine: CommandLine, context: BuildContext): Promise<number | 'restart'> {
  const { code, packages } = context.runtime;
  refreshScriptConfig(packages, context.rootDirectory);
  if (!commandLine.isContinuous) return buildOnce(commandLine, context);
  const { memory, streams, rootDirectory } = context;
  const signal = AbortSignal.any([context.signal, streams.readerGone]);

  for (let isFirst = true; ; isFirst = false) {
    const watch = new BuildWatch(memory, rootDirectory);
    const round = new AbortController();
    const stop = (): void => round.abort(signal.reason);
    signal.addEventListener('abort', stop);
    await watch.add('a package that the build uses', [], async () => String(code.hasChanged()));
    const changed = watch.nextChange(round.signal);
    const building = buildOnce(commandLine, { ...context, signal: round.signal }, watch).then((exitCode) => {
      // A wrong command line stays wrong, whatever is saved. Later it is a script that has lost the task.
      if (exitCode === EXIT_CODES['usage-error'] && isFirst) stop();
      if (!round.signal.aborted) displayPause(commandLine.console, streams);
      watch.finishBuild();
      return exitCode;
    });
    const change = await changed;
    if (change === undefined) stop();
    else round.abort(new Superseded());
    const exitCode = await building;
    signal.removeEventListener('abort', stop);
    if (signal.aborted) return exitCodeOfStop(signal);
    if (change === undefined) return exitCode;
    displayPause(commandLine.console, streams, change);
    if (code.hasChanged() || code.mayBeStale) return 'restart';
  }
}
