import type * as NodeFs from 'node:fs';
import { resolve } from 'node:path';
import type { Settings } from '@treadle/core';
import { type BuildMemory, type BuildOptions, createFileSystem, runBuild } from '@treadle/engine';
import { createFsFromVolume, Volume } from 'memfs';
import { Folder } from '../../src/folders/folder.ts';
import type { BuildScripts } from '../../src/model/test-build.ts';
import { functionSource, scriptsByFolder } from '../../src/runners/function-source.ts';
import { BuildRecord } from './build-record.ts';

interface RunOptions extends BuildOptions {
  readonly environment?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** Lets builds in one folder remember what they learn, as they do in a daemon. */
  readonly memory?: BuildMemory;
}

interface MemoryBuildOptions {
  /** Default: `/project`. */
  readonly root?: string;
  /** Default: a new file system in memory. Builds on one share their build cache. */
  readonly fs?: typeof NodeFs;
  /** Default: `/home`. */
  readonly home?: string;
}

/** For tests of the engine itself: a build in this process, with the engine's own options and events laid open. */
export class MemoryBuild extends Folder {
  /** Stands for the text of the scripts. Change it to act as if they had been edited. */
  scriptVersion = '1';
  /** Stands for `settings.treadle.ts`. The projects come from the scripts. */
  settings: Omit<Settings, 'include'> = {};
  readonly #home: string;
  readonly #scripts: BuildScripts;

  constructor(scripts: BuildScripts, { root = '/project', home = '/home', fs }: MemoryBuildOptions = {}) {
    super(fs ?? (createFsFromVolume(new Volume()) as unknown as typeof NodeFs), resolve(root));
    this.#home = resolve(home);
    this.#scripts = scripts;
    for (const folder of scriptsByFolder(scripts).keys()) this.fs.mkdirSync(this.path(folder), { recursive: true });
  }

  /** Runs tasks, given as on the command line, on one worker unless the options say otherwise. */
  async run(
    taskArguments: string | readonly string[],
    { environment = {}, signal, memory, ...options }: RunOptions = {},
  ): Promise<BuildRecord> {
    const record = new BuildRecord();
    await runBuild(
      {
        rootDirectory: this.root,
        currentDirectory: this.root,
        homeDirectory: this.#home,
        taskArguments: typeof taskArguments === 'string' ? taskArguments.split(' ') : taskArguments,
        environment,
        signal,
        memory,
        fileSystem: memory?.fileSystem ?? createFileSystem(this.fs),
        options: { maxWorkers: 1, ...options },
        createSource: () => ({
          ...functionSource(this.root, this.#scripts, { name: 'test', ...this.settings }),
          isUserFile: (file) => /\.test\.[jt]s$/.test(file),
          codeOfProject: async () => ({ 'build.treadle.ts': this.scriptVersion }),
        }),
      },
      (event) => record.add(event),
    );
    return record;
  }

  /** These tests also put files beside the root. */
  protected override ownPath(name: string): string {
    return this.path(name);
  }
}
