// What the testkit of the same version needs to act as the command does. It is not public API.
import { ScriptRuntime } from '@treadle/script-loader';
import { CLI_DIRECTORY } from './installation/cli-package.ts';

export { BUILD_FILE } from '@treadle/script-loader';
export { LONG_FLAGS } from './arguments/flags.ts';
export { type CommandLine as ParsedArguments, parseArguments } from './arguments/parse-arguments.ts';
export { PlainConsole } from './console/plain-console.ts';

export function bundledPlugins(): string[] {
  return new ScriptRuntime(CLI_DIRECTORY).packages.bundled('plugin');
}
