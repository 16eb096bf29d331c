// The daemon's client packs this entry into its one file, so it loads nothing but node:fs.
export { attempt } from './errors.ts';
export { nodeBinding } from './node-binding.ts';
export { isAlive, processSpace, startOf } from './process-identity.ts';
