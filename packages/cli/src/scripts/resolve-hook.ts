import type { ResolveHook } from 'node:module';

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
