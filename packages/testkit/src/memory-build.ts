import type * as NodeFs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { defineBuild, defineSettings, type Project, type Settings } from '@treadle/core';
import { type BuildMemory, type BuildOptions, type BuildSource, createFileSystem, runBuild } from '@treadle/engine';
import { createFsFromVolume, Volume } from 'memfs';
import { BuildRecord } from './build-record.ts';

type Configure = (project: Project) => unknown;

export interface RunOptions extends BuildOptions {
  readonly environment?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** Lets builds in one folder remember what they learn, as they do in a daemon. */
  readonly memory?: BuildMemory;
}

export interface MemoryBuildOptions {
  /** Default: `/project`. */
  readonly root?: string;
  /** Default: a new file system in memory. Builds on one share their build cache. */
  readonly fs?: typeof NodeFs;
  /** Default: `/home`. */
  readonly home?: string;
}

/** A build that runs in this process, on memfs, with functions in place of scripts. */
export class MemoryBuild {
  readonly root: string;
  readonly fs: typeof NodeFs;
  /** Stands for the text of the scripts. Change it to act as if they had been edited. */
  scriptVersion = '1';
  /** Stands for `settings.treadle.ts`. The projects come from the scripts. */
  settings: Omit<Settings, 'include'> = {};
  readonly #home: string;
  readonly #projects: ReadonlyMap<string, Configure>;

  /** Takes the root project's script, or a script for each folder with `.` as the root. */
  constructor(scripts: Configure | Readonly<Record<string, Configure>>, options: MemoryBuildOptions = {}) {
    this.root = resolve(options.root ?? '/project');
    this.#home = resolve(options.home ?? '/home');
    this.fs = options.fs ?? (createFsFromVolume(new Volume()) as unknown as typeof NodeFs);
    this.#projects = new Map(Object.entries(typeof scripts === 'function' ? { '.': scripts } : scripts));
    for (const folder of this.#projects.keys()) this.fs.mkdirSync(this.path(folder), { recursive: true });
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(files: Readonly<Record<string, string | Uint8Array>>): this {
    for (const [name, content] of Object.entries(files)) {
      this.fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      this.fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name: string): string {
    return this.fs.readFileSync(this.path(name), 'utf8');
  }

  exists(name: string): boolean {
    return this.fs.existsSync(this.path(name));
  }

  remove(name: string): void {
    this.fs.rmSync(this.path(name), { recursive: true, force: true });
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
        createSource: () => this.#source(),
      },
      (event) => record.add(event),
    );
    return record;
  }

  #source(): BuildSource {
    const scripts = new Map([...this.#projects].map(([folder, configure]) => [this.path(folder), configure]));
    return {
      loadSettings: async () => defineSettings({ name: 'test', ...this.settings, include: [...this.#projects.keys()] }),
      loadBuild: async (directory) => {
        const configure = scripts.get(directory);
        return configure && defineBuild(configure);
      },
      findPlugin: (id) => {
        throw new Error(`A build in memory has no buildSrc to find '${id}' in. Apply the plugin itself.`);
      },
      isUserFile: (file) => /\.test\.[jt]s$/.test(file),
      codeOfProject: async () => ({ 'build.treadle.ts': this.scriptVersion }),
      codeOfClass: async () => ({}),
    };
  }
}
