// The inside of the model, for the engine and the CLI of the same version. It is not public API.
export type { DefaultFileCollection, FileRoot } from './files/file-collection.ts';
export type { GlobCompiler } from './files/file-resolver.ts';
export { stampCoversEntries } from './files/file-times.ts';
export { Location } from './files/location.ts';
export { patternFilter } from './files/patterns.ts';
export { decodeText } from './files/text.ts';
export { STATE_FOLDER, walk } from './files/walk.ts';
export type { Declaration } from './model/declaration.ts';
export { isPlugin } from './model/definitions.ts';
export type { FileInput, ValueInput } from './model/inputs.ts';
export { createLogger } from './model/logger.ts';
export type { FileOutput } from './model/outputs.ts';
export { edgesOf, type TaskEdge } from './model/relations.ts';
export type { RegisteredTask } from './model/task-provider.ts';
export { type CommandLineOption, stateOf, type TaskState } from './model/task-state.ts';
export type { BuildHost } from './project/build-host.ts';
export { DefaultProject, type ProjectIdentity } from './project/default-project.ts';
export { loadedCopies } from './project/loaded-copies.ts';
export { describeSetting } from './project/setting-reader.ts';
export { SharedFiles } from './project/shared-files.ts';
export { type SettingReads, withinConfiguration } from './providers/configuration-scope.ts';
export { producersOf } from './providers/producers.ts';
export { capitalize, missingValue, read, sourceNamesOf } from './providers/provider.ts';
export {
  forgetSecrets,
  hasSeenSecret,
  knownSecrets,
  noteSecretRead,
  readTrackingSecrets,
} from './providers/secrecy.ts';
