export { AbstractArchiveTask } from './abstract-archive-task.ts';
export { FatJar } from './fat-jar.ts';
export { Jar, type Manifest } from './jar.ts';
export { Tar } from './tar.ts';
export { Unzip } from './unzip.ts';
export { Zip } from './zip.ts';
