// The program that a client starts as its daemon.

import { type RunCommand, serve } from '@treadle/daemon';
import { UsageError } from '@treadle/engine';
import { ScriptRuntime } from '@treadle/script-loader';
import { parseArguments } from './arguments/parse-arguments.ts';
import { runBuilds } from './command/run-builds.ts';
import { ReaderGone } from './console/stop-reasons.ts';
import { streamsTo } from './console/streams.ts';
import { CLI_DIRECTORY } from './installation/cli-package.ts';
import { locateBuild } from './locate-build.ts';
import { STOPPING_SIGNALS } from './stopping-signals.ts';

const runtime = new ScriptRuntime(CLI_DIRECTORY);
await serve({ code: runtime.code, stoppingSignals: STOPPING_SIGNALS, accept });

function accept(argv: readonly string[], root: string): RunCommand | undefined {
  try {
    const commandLine = parseArguments(argv);
    const place = locateBuild(commandLine.projectDirectory);
    if (commandLine.action !== 'build' || place.rootDirectory !== root) return undefined;
    return ({ output, readerGone, ...context }) => {
      const reader = new AbortController();
      void readerGone.then(() => reader.abort(new ReaderGone()));
      const events = commandLine.console.json ? { write: (text: string) => output.print('stdout', text) } : undefined;
      return runBuilds(commandLine, {
        ...place,
        ...context,
        runtime,
        streams: streamsTo(output, reader.signal, events),
      });
    };
  } catch (error) {
    // The client finds the same mistake, and says what it is.
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
