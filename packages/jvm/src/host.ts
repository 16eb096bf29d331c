// For Treadle's own packages of the same version. It is not public API.
export { mavenWorkerJars } from './worker/jars.ts';
