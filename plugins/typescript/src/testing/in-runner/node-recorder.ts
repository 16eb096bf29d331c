import { createRequire, register } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { recordLoaded } from './loaded-files.ts';

if (isMainThread) {
  register('./node-hooks.js', import.meta.url);
  const { cache } = createRequire(import.meta.url);
  process.on('exit', () => recordLoaded(Object.keys(cache)));
}
