// For Treadle's own packages of the same version. It is not public API.
export type { Coordinates, PomDependency } from './protocol.ts';
export { jdkOf } from './toolchains.ts';
export { askWorker } from './worker.ts';
