import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { isSameCode } from './same-code.ts';

/** Starts a question from the main thread, since `import.meta.resolve` takes no importer. */
export const ON_BEHALF = 'treadle-resolve:';

export interface HookData {
  readonly importedFiles: MessagePort;
  readonly cliUrl: string;
}

// Node runs these hooks in a thread of their own, and gives them no other place for their state.
let data: HookData;
/** By the folder of an installed Treadle package: whether the CLI's copy stands in for it. */
const verdicts = new Map<string, boolean>();

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
};

/** Tells the main thread of each file that is loaded, which it cannot learn from Node itself. */
export const load: LoadHook = (url, context, next) => {
  if (url.startsWith('file:')) data.importedFiles.postMessage(url);
  return next(url, context);
};

/** Gives packages the CLI's core, and its copy of any other Treadle package of which the build has no different one. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier.startsWith(ON_BEHALF)) {
    const [wanted, parentURL] = JSON.parse(specifier.slice(ON_BEHALF.length));
    return next(wanted, { ...context, parentURL });
  }
  const name = /^@treadle\/[^/]+/.exec(specifier)?.[0];
  if (!name) return next(specifier, context);
  // Node merges each context that `next` is given into the one that it passed here.
  const [fromImporter, fromCli] = [{ ...context }, { ...context, parentURL: data.cliUrl }];
  if (name === '@treadle/core') return next(specifier, fromCli);

  const folderFor = async (from: typeof context): Promise<string> =>
    fileURLToPath(new URL('.', (await next(`${name}/package.json`, from)).url));
  const installed = await folderFor(fromImporter).catch(() => undefined);
  const bundled = installed && (await folderFor(fromCli).catch(() => undefined));
  if (installed && bundled && installed !== bundled) {
    if (!verdicts.has(installed)) verdicts.set(installed, isSameCode(installed, bundled));
    if (verdicts.get(installed)) return next(specifier, fromCli);
  }
  try {
    return await next(specifier, fromImporter);
  } catch (error) {
    return Promise.resolve(next(specifier, fromCli)).catch(() => Promise.reject(error));
  }
};
