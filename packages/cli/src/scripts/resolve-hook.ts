import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';

let importedFiles: MessagePort;

export const initialize: InitializeHook<MessagePort> = (port) => {
  importedFiles = port;
};

/** Tells the main thread of each file that is loaded, which it cannot learn from Node itself. */
export const load: LoadHook = (url, context, next) => {
  if (url.startsWith('file:')) importedFiles.postMessage(url);
  return next(url, context);
};

/** Gives packages the CLI's core, and its copy of any other Treadle package that the build has not installed. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (!specifier.startsWith('@treadle/')) return next(specifier, context);
  const fromCli = { ...context, parentURL: import.meta.url };
  if (/^@treadle\/core($|\/)/.test(specifier)) return next(specifier, fromCli);
  try {
    return await next(specifier, context);
  } catch (error) {
    return Promise.resolve(next(specifier, fromCli)).catch(() => Promise.reject(error));
  }
};
