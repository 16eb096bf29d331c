import fs from 'node:fs';
import { type BuildOptions, type BuildRequest, createFileSystem } from '@treadle/engine';
import { type BuildOutline, outlineBuild } from '@treadle/engine/outline';
import { type ScriptRuntime, ScriptSource } from '@treadle/script-loader';
import { treadleHome } from '../installation/home.ts';
import type { BuildPlace } from '../locate-build.ts';

/** Runs the scripts but no task. It returns nothing if a script fails. */
export async function tryOutline(
  runtime: ScriptRuntime,
  place: BuildPlace,
  options: BuildOptions,
): Promise<BuildOutline | undefined> {
  const outline = await outlineBuild(requestToLook(runtime, place, options)).catch(() => undefined);
  await runtime.compiler.stop();
  return outline;
}

/** For a command that looks at a build once, in its own process. It names no task. */
export function requestToLook(runtime: ScriptRuntime, place: BuildPlace, options: BuildOptions): BuildRequest {
  const fileSystem = createFileSystem(fs);
  return {
    ...place,
    homeDirectory: treadleHome(),
    taskArguments: [],
    environment: process.env,
    fileSystem,
    options,
    createSource: (tools) => new ScriptSource(runtime, place.rootDirectory, fileSystem, tools, false),
  };
}
