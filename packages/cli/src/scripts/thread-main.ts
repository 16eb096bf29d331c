// Where a worker's thread starts.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { workerData } from 'node:worker_threads';
import { BuildError } from '@treadle/core';
import { BuildMemory, createFileSystem } from '@treadle/engine';
import { serveWorkers } from '@treadle/engine/thread';
import { stopCompiler } from './compile-script.ts';
import { type Exports, ScriptLoader } from './script-loader.ts';
import { shareCoreWithPackages } from './single-core.ts';
import type { ThreadData } from './thread-program.ts';

const { url, root, hashes } = workerData as ThreadData;

serveWorkers(url, hashes.size > 0 ? loadScript : loadPackage);

function loadPackage(): Promise<Exports> {
  shareCoreWithPackages();
  return import(url);
}

async function loadScript(): Promise<Exports> {
  const { fileSystem, files, hasher } = new BuildMemory(createFileSystem(fs), root);
  const hashFile = hasher.hash.bind(hasher);
  const loader = new ScriptLoader(root, fileSystem, {
    files,
    hashFile,
    watch: undefined,
    environment: process.env,
    footprint: () => undefined,
  });
  const script = await loader.link(fileURLToPath(url)).finally(stopCompiler);
  // The outputs would be recorded, and cached, as those of the old code.
  for (const [file, hash] of hashes) {
    if (loader.scripts.get(file)?.hash === hash) continue;
    throw new BuildError({
      code: 'script-edited',
      message: 'A script that the worker runs was edited after the build had loaded it.',
      location: { file },
      hint: 'Build again.',
    });
  }
  return loader.evaluate(script);
}
