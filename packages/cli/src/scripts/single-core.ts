import { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { BuildError } from '@treadle/core';
import { loadedCopies } from '@treadle/core/host';
import { requireFittingPlugins } from './core-range.ts';
import { switchCommand } from './mending-commands.ts';
import { CORE, findBundled, findPackage, installFolderOf, readManifest } from './packages.ts';
import { ON_BEHALF } from './resolve-hook.ts';

/** Hears from the hook, once that is registered. */
let importedFiles: MessagePort | undefined;

/**
 * Prepares for a package that the CLI does not bring. Node would give it the core beside it, or none at all.
 * The hook costs a thread, so builds that use only bundled plugins go without.
 */
export function shareCoreWithPackages(): void {
  if (importedFiles) return;
  const { port1, port2 } = new MessageChannel();
  register('./resolve-hook.js', import.meta.url, { data: port2, transferList: [port2] });
  importedFiles = port1;
}

/** The file that Node would give an ES module in the importer's place. It need not exist. */
export function resolveAsNode(specifier: string, importer: string): string {
  shareCoreWithPackages();
  return fileURLToPath(import.meta.resolve(ON_BEHALF + JSON.stringify([specifier, pathToFileURL(importer)])));
}

/** The files that packages have imported since the last call. */
export function* takeImportedFiles(): Generator<string> {
  for (;;) {
    const received = importedFiles && receiveMessageOnPort(importedFiles);
    if (!received) return;
    yield fileURLToPath(received.message);
  }
}

/** A copy of the same version is the same code, and the running one stands in for it. Another version is not. */
export function requireSameCore(directory: string): void {
  const [running, found] = [findBundled(CORE) as string, findPackage(CORE, directory)];
  if (!found || found === running) return;
  const { version } = readManifest(found);
  if (version === readManifest(running).version) return;
  const folder = installFolderOf(CORE, directory) as string;
  requireFittingPlugins(folder);
  throw twoCores(found, `Move the build to the installed version: ${switchCommand(String(version), folder)}`);
}

/** Catches a second copy that was bundled into a plugin, or loaded past the hook. */
export function requireOneCoreLoaded(): void {
  const second = loadedCopies()[1];
  if (second) throw twoCores(second, `A plugin must list ${CORE} as a peer dependency, and not bundle it.`);
}

function twoCores(other: string, hint: string): BuildError {
  const running = findBundled(CORE) as string;
  const { version } = readManifest(running);
  return new BuildError({
    code: 'two-cores',
    message: `The build would use two copies of ${CORE}.`,
    detail: `The command runs version ${version} from '${running}'. The other is at '${other}'.`,
    hint,
  });
}
