import { BuildWatch } from '@treadle/engine';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { displayPause } from '../console/display.ts';
import { Superseded } from '../console/stop-reasons.ts';
import { refreshScriptConfig } from '../script-config.ts';
import { hasCodeChanged, isCodeDoubtful } from '../scripts/loaded-code.ts';
import { buildOnce, EXIT_CODES, exitCodeOfStop, type Surroundings } from './build-once.ts';

/**
 * Runs the build once or, under `--continuous`, after each change until it is interrupted. It returns an exit code,
 * or `restart` if a package has changed that only a new process can load again.
 */
export async function runBuilds(commandLine: CommandLine, surroundings: Surroundings): Promise<number | 'restart'> {
  refreshScriptConfig(surroundings.rootDirectory);
  if (!commandLine.isContinuous) return buildOnce(commandLine, surroundings);
  const { memory, streams, rootDirectory } = surroundings;
  const signal = AbortSignal.any([surroundings.signal, streams.readerGone]);

  for (let isFirst = true; ; isFirst = false) {
    const watch = new BuildWatch(memory, rootDirectory);
    const round = new AbortController();
    const stop = (): void => round.abort(signal.reason);
    signal.addEventListener('abort', stop);
    await watch.add('a package that the build uses', [], async () => String(hasCodeChanged()));
    const changed = watch.nextChange(round.signal);
    const building = buildOnce(commandLine, { ...surroundings, signal: round.signal }, watch).then((code) => {
      // A wrong command line stays wrong, whatever is saved. Later it is a script that has lost the task.
      if (code === EXIT_CODES['usage-error'] && isFirst) stop();
      if (!round.signal.aborted) displayPause(commandLine.console, streams);
      watch.finishBuild();
      return code;
    });
    const change = await changed;
    if (change === undefined) stop();
    else round.abort(new Superseded());
    const code = await building;
    signal.removeEventListener('abort', stop);
    if (signal.aborted) return exitCodeOfStop(signal);
    if (change === undefined) return code;
    displayPause(commandLine.console, streams, change);
    if (hasCodeChanged() || isCodeDoubtful()) return 'restart';
  }
}
