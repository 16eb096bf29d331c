import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { recordLoaded } from './loaded-files.ts';

export const load: LoadHook = (url, context, next) => {
  if (url.startsWith('file:')) recordLoaded([fileURLToPath(url)]);
  return next(url, context);
};
