// Where a worker's thread starts.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { workerData } from 'node:worker_threads';
import { BuildError } from '@treadle/core';
import { BuildMemory, createFileSystem } from '@treadle/engine';
import { serveWorkers } from '@treadle/engine/thread';
import type { Exports } from './packages/package-importer.ts';
import { ScriptLinker } from './scripts/script-linker.ts';
import { ScriptRuntime } from './scripts/script-runtime.ts';
import type { ThreadData } from './scripts/script-source.ts';

const { url, root, cliDirectory, hashes } = workerData as ThreadData;
const runtime = new ScriptRuntime(cliDirectory);

serveWorkers(url, hashes.size > 0 ? loadScript : loadPackage);

function loadPackage(): Promise<Exports> {
  runtime.importer.registerHook();
  return import(url);
}

async function loadScript(): Promise<Exports> {
  const { fileSystem, files, hasher } = new BuildMemory(createFileSystem(fs), root);
  const hashFile = hasher.hash.bind(hasher);
  const linker = new ScriptLinker(runtime, root, fileSystem, {
    files,
    hashFile,
    watch: undefined,
    environment: process.env,
    record: () => undefined,
  });
  const script = await linker.link(fileURLToPath(url)).finally(() => runtime.compiler.stop());
  // The outputs would be recorded, and cached, as those of the old code.
  for (const [file, hash] of hashes) {
    if (linker.scripts.get(file)?.hash === hash) continue;
    throw new BuildError({
      code: 'script-edited',
      message: 'A script that the worker runs was edited after the build had loaded it.',
      location: { file },
      hint: 'Build again.',
    });
  }
  return linker.evaluate(script);
}
