import fs from 'node:fs';
import { type BuildOptions, createFileSystem } from '@treadle/engine';
import { type BuildOutline, outlineBuild } from '@treadle/engine/outline';
import { treadleHome } from '../build-files.ts';
import type { locateBuild } from '../locate-build.ts';
import { stopCompiler } from '../scripts/compile-script.ts';
import { ScriptSource } from '../scripts/script-source.ts';

/** Runs the scripts but no task. It returns nothing if a script fails. */
export async function tryOutline(
  place: ReturnType<typeof locateBuild>,
  options: BuildOptions,
): Promise<BuildOutline | undefined> {
  const fileSystem = createFileSystem(fs);
  const outline = await outlineBuild({
    ...place,
    homeDirectory: treadleHome(),
    taskArguments: [],
    environment: process.env,
    fileSystem,
    options,
    createSource: (tools) => new ScriptSource(place.rootDirectory, fileSystem, tools, false),
  }).catch(() => undefined);
  await stopCompiler();
  return outline;
}
