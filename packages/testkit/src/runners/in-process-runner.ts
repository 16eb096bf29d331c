import { resolve } from 'node:path';
import { LONG_FLAGS, PlainConsole } from '@treadle/cli/host';
import { type BuildEvent, BuildMemory, type BuildSource, createFileSystem, runBuild } from '@treadle/engine';
import type { Runner, Site } from './runner.ts';

/** Runs the engine in the test's own process. */
export function inProcessRunner({ fs, root, home }: Site, source: BuildSource): Runner {
  const memory = new BuildMemory(createFileSystem(fs), root);
  return {
    async run({ parsed, environment }) {
      const events: BuildEvent[] = [];
      const pieces: string[] = [];
      const stream = { write: (text: string) => pieces.push(text) };
      const terminal = new PlainConsole(parsed.console, { stdout: stream, stderr: stream });
      const result = await runBuild(
        {
          rootDirectory: root,
          currentDirectory: resolve(root, parsed.projectDirectory ?? '.'),
          homeDirectory: home,
          taskArguments: parsed.taskArguments,
          commandFlags: LONG_FLAGS,
          options: parsed.options,
          environment,
          memory,
          fileSystem: memory.fileSystem,
          createSource: () => source,
        },
        (event) => {
          events.push(event);
          terminal.handle(event);
        },
      );
      return { succeeded: result === 'success', events, output: pieces.join('') };
    },
    async close() {
      const [error] = await memory.close();
      if (error) throw error;
    },
  };
}
