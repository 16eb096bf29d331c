// The inside of the model, for the engine and the CLI of the same version. It is not public API.
export type { DefaultFileCollection, FileRoot } from './files/file-collection.ts';
export type { GlobCompiler } from './files/file-resolver.ts';
export { Location } from './files/location.ts';
export { patternFilter } from './files/patterns.ts';
export { decodeText } from './files/text.ts';
export { STATE_FOLDER, walk } from './files/walk.ts';
export type { BuildHost } from './project/build-host.ts';
export { withinConfiguration } from './project/configuration-scope.ts';
export { DefaultProject, type ProjectIdentity } from './project/default-project.ts';
export { isPlugin } from './project/definitions.ts';
export { loadedCopies } from './project/loaded-copies.ts';
export { describeSetting } from './project/setting-reader.ts';
export { SharedFiles } from './project/shared-files.ts';
export { producersOf } from './providers/producers.ts';
export { capitalize, missingValue, read, sourceNamesOf } from './providers/provider.ts';
export {
  forgetSecrets,
  hasSeenSecret,
  knownSecrets,
  noteSecretRead,
  readTrackingSecrets,
} from './providers/secrecy.ts';
export type { Declaration } from './tasks/declaration.ts';
export type { FileInput, ValueInput } from './tasks/inputs.ts';
export { createLogger } from './tasks/logger.ts';
export type { FileOutput } from './tasks/outputs.ts';
export { edgesOf, type TaskEdge } from './tasks/relations.ts';
export type { RegisteredTask } from './tasks/task-provider.ts';
export { type CommandLineOption, type SettingReads, stateOf, type TaskState } from './tasks/task-state.ts';
