import fs from 'node:fs';
import { type BuildOptions, type BuildRequest, createFileSystem } from '@treadle/engine';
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
  const outline = await outlineBuild(requestToLook(place, options)).catch(() => undefined);
  await stopCompiler();
  return outline;
}

/** For a command that looks at a build once, in its own process. It names no task. */
export function requestToLook(place: ReturnType<typeof locateBuild>, options: BuildOptions): BuildRequest {
  const fileSystem = createFileSystem(fs);
  return {
    ...place,
    homeDirectory: treadleHome(),
    taskArguments: [],
    environment: process.env,
    fileSystem,
    options,
    createSource: (tools) => new ScriptSource(place.rootDirectory, fileSystem, tools, false),
  };
}
