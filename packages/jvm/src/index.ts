// This package serves the bundled plugins of the same version. It is not public API.
export { type Jdk, OLDEST_FOR_WORKER } from './jdk.ts';
export { localeFor, testRunner } from './launch.ts';
export type * from './protocol.ts';
export { jdkForWorker, jdkOf } from './toolchains.ts';
export { askWorker } from './worker.ts';
