// What the testkit of the same version needs to act as the command does. It is not public API.
export { LONG_FLAGS } from './arguments/flags.ts';
export { type CommandLine as ParsedArguments, parseArguments } from './arguments/parse-arguments.ts';
export { BUILD_FILE } from './build-files.ts';
export { PlainConsole } from './console/plain-console.ts';
export { bundledPlugins } from './scripts/resolve-import.ts';
