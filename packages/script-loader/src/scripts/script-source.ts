import { createRequire } from 'node:module';
import { basename, dirname, join, relative, sep } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import {
  type BuildDefinition,
  BuildError,
  type FileEntry,
  type FileSystem,
  isWithin,
  type Origin,
  type Plugin,
  type SettingsDefinition,
} from '@treadle/core';
import { walk } from '@treadle/core/host';
import {
  type BuildSource,
  type CodeHashes,
  framesOf,
  hashText,
  type SourceTools,
  type ThreadProgram,
} from '@treadle/engine';
import { BUILD_FILE, SETTINGS_FILE } from '../build-files.ts';
import { isInstalled } from '../packages/package-finder.ts';
import { buildSrcOf, type Resolved } from './import-resolver.ts';
import { type BuildSrc, lookUpPlugin } from './plugin-lookup.ts';
import { type Script, ScriptLinker } from './script-linker.ts';
import type { ScriptRuntime } from './script-runtime.ts';

const BUILD_SRC_FILE = /(?<!\.(d|test|spec))\.m?ts$/;
const LONGEST_TURN_MS = 50;

/** Tells a thread how to load a module just as the build did. */
export interface ThreadData {
  readonly url: string;
  readonly root: string;
  readonly cliDirectory: string;
  /** The module and the scripts that it imports, with the hashes that the build knows. Empty for a package. */
  readonly hashes: ReadonlyMap<string, string>;
}

/** Supplies a build from its script files. */
export class ScriptSource implements BuildSource {
  readonly #linker: ScriptLinker;
  /** For each project's folder: its script, and the plugins that it applied by id. */
  readonly #entries = new Map<string, Resolved[]>();
  readonly #code = new Map<Origin | string, Promise<CodeHashes | undefined>>();
  #buildSrc: BuildSrc | undefined;
  #lastTurnAt = performance.now();

  constructor(
    private readonly runtime: ScriptRuntime,
    private readonly root: string,
    private readonly fileSystem: FileSystem,
    private readonly tools: SourceTools,
    /** Only such a process needs to know when the code in it is out of date. */
    private readonly buildsAgain: boolean,
  ) {
    this.#linker = new ScriptLinker(runtime, root, fileSystem, tools);
  }

  loadSettings(): Promise<SettingsDefinition | undefined> {
    return this.#load(join(this.root, SETTINGS_FILE), 'settings', 'defineSettings({ … })');
  }

  async loadBuild(directory: string): Promise<BuildDefinition | undefined> {
    // Configuring waits for nothing, and would keep signals and clients from being heard.
    if (performance.now() - this.#lastTurnAt > LONGEST_TURN_MS) {
      await nextTurn();
      this.#lastTurnAt = performance.now();
    }
    this.#buildSrc ??= await this.#linkBuildSrc();
    const file = join(directory, BUILD_FILE);
    const definition = await this.#load<BuildDefinition>(file, 'build', 'defineBuild((project) => { … })');
    this.#entries.set(directory, definition ? [{ kind: 'script', file }] : []);
    return definition;
  }

  findPlugin(id: string, directory: string): Plugin {
    const { plugin, source } = lookUpPlugin(id, directory, this.#linker, this.#buildSrc as BuildSrc);
    this.#entries.get(directory)?.push(source);
    if (source.kind === 'package' && !this.runtime.packages.declaresReads(source.file)) {
      this.#linker.directReads.note(join(directory, BUILD_FILE), `the plugin '${id}'`);
    }
    return plugin;
  }

  isUserFile(file: string): boolean {
    return this.#linker.scripts.has(file) && !isInstalled(file);
  }

  async codeOfProject(directory: string): Promise<CodeHashes> {
    return (await this.#remember(directory, () => this.#codeOf(this.#entries.get(directory) ?? []))) ?? {};
  }

  codeOfClass(origin: Origin): Promise<CodeHashes | undefined> {
    return this.#remember(origin, async () => {
      // Past the loader, Node's or Treadle's, are the frames of whoever happened to import the file first.
      const frames = framesOf(origin.stack.split(/\n.*\bnode:internal/, 1)[0]).map(({ file }) => file);
      // Unlike the rest of Treadle's own code, the engine defines task classes.
      const callers = this.runtime.packages.ownFolders().filter((folder) => basename(folder) !== 'engine');
      const end = frames.findIndex((file) => callers.some((folder) => isWithin(join(folder, 'dist'), file)));
      const files = [...new Set(end < 0 ? frames : frames.slice(0, end))];
      const entries = files.map(
        (file): Resolved => ({ kind: this.#linker.scripts.has(file) ? 'script' : 'package', file }),
      );
      return entries.length > 0 ? this.#codeOf(entries) : undefined;
    });
  }

  placesOfCode(directory: string | undefined): string[] {
    const own = directory === undefined ? join(this.root, SETTINGS_FILE) : join(directory, BUILD_FILE);
    const applied = directory === undefined ? [] : (this.#entries.get(directory) ?? []);
    const { scripts, packages } = this.#reach([{ kind: 'script', file: own }, ...applied]);
    const places = [own, ...scripts.map(({ file }) => file)];
    if (directory === undefined) {
      places.push(dirname(buildSrcOf(this.root)), join(this.root, '.treadlew'));
      packages.unshift(this.runtime.packages.cliDirectory);
    }
    return [...places, ...this.runtime.packageCode.placesOf(packages)];
  }

  hashOfScriptsBehind(functions: readonly unknown[]): string | undefined {
    // A function does not know its file, but its text is a piece of the code that it was compiled from.
    const texts = functions.filter((one) => typeof one === 'function').map(String);
    const scripts = [...this.#linker.scripts.values()];
    if (!scripts.some(({ compiled }) => texts.some((text) => compiled.code.includes(text)))) return undefined;
    return hashText(JSON.stringify(scripts.map(({ file, hash }) => [file, hash]).sort()));
  }

  threadFor(url: string): ThreadProgram {
    const { scripts } = this.#reach([{ kind: 'script', file: fileURLToPath(url) }]);
    const hashes = new Map(scripts.map(({ file, hash }) => [file, hash]));
    const data: ThreadData = { url, root: this.root, cliDirectory: this.runtime.packages.cliDirectory, hashes };
    return { entry: new URL('./thread-main.js', import.meta.url), data };
  }

  async close(): Promise<void> {
    await this.runtime.compiler.stop();
    if (this.buildsAgain) await this.#trackLoadedCode();
  }

  /** Tracks all code that the build may have loaded into this process. */
  async #trackLoadedCode(): Promise<void> {
    const { code, packages, packageCode, importer } = this.runtime;
    const applied = [...this.#entries.values()].flat().flatMap(({ kind, file }) => (kind === 'package' ? file : []));
    try {
      const entries = new Set([...this.#linker.packages.keys(), ...applied]);
      await packageCode.track([...entries].flatMap((file) => packages.packageOf(file) ?? []));
    } catch {
      code.markStale('a package could not be read');
    }
    // A library may also have loaded files of the user's, such as its configuration.
    const modules = [...Object.keys(createRequire(import.meta.url).cache), ...importer.takeImportedFiles()];
    for (const file of modules) if (!isInstalled(file)) code.track(file);
  }

  #remember(key: Origin | string, compute: () => Promise<CodeHashes | undefined>): Promise<CodeHashes | undefined> {
    const code = this.#code.get(key) ?? compute();
    this.#code.set(key, code);
    return code;
  }

  /** These with all that they import. A package is its folder. */
  #reach(entries: readonly Resolved[]): { scripts: Script[]; packages: string[] } {
    const reached = new Map(entries.map(({ file, kind }) => [file, kind]));
    const scripts: Script[] = [];
    const packages: string[] = [];
    for (const [file, kind] of reached) {
      const script = kind === 'script' ? this.#linker.scripts.get(file) : undefined;
      if (script) {
        scripts.push(script);
        const imported = script.compiled.imports.flatMap(({ specifier }) => script.links.get(specifier) ?? []);
        for (const target of imported) reached.set(target.file, target.kind);
      } else if (kind === 'package') {
        const directory = this.runtime.packages.packageOf(file);
        if (directory) packages.push(directory);
      }
    }
    return { scripts, packages };
  }

  async #codeOf(entries: readonly Resolved[]): Promise<CodeHashes> {
    const { scripts, packages } = this.#reach(entries);
    const parts = scripts.map(({ file, hash }) => [relative(this.root, file).replaceAll(sep, '/'), hash] as const);
    const code: Record<string, string> = {};
    for (const [name, hash] of [...parts, ...(await this.runtime.packageCode.hashesOf(packages, this.tools))]) {
      // Two versions of one package share a name.
      code[name] = Object.hasOwn(code, name) ? hashText(code[name] + hash) : hash;
    }
    return code;
  }

  async #load<T extends { kind: string }>(file: string, kind: T['kind'], form: string): Promise<T | undefined> {
    this.tools.watch?.addFile(file);
    if (!(await this.fileSystem.stat(file))) return undefined;
    const definition = this.#linker.evaluate(await this.#linker.link(file)).default as T | undefined;
    if (definition?.kind === kind) return definition;
    throw new BuildError({
      code: 'bad-script',
      message: `The script does not export ${kind === 'build' ? 'a build' : 'settings'}.`,
      location: { file },
      hint: `Write: export default ${form};`,
    });
  }

  /** Applying a plugin by id cannot wait, so the files that may hold it are compiled ahead. They run only if needed. */
  async #linkBuildSrc(): Promise<BuildSrc> {
    const filter = {
      accepts: (path: string) => BUILD_SRC_FILE.test(path),
      prunes: (path: string) => path === 'node_modules',
    };
    const buildSrc = { scripts: [] as BuildSrc['scripts'][number][], errors: [] as unknown[] };
    const folder = buildSrcOf(this.root);
    const list = (): Promise<FileEntry[]> => walk(this.fileSystem, folder, [filter]);
    await this.tools.watch?.add('the files in buildSrc', [folder], async () =>
      (await list()).map(({ path }) => path).join(),
    );
    for (const { path, status } of await list()) {
      if (status.kind !== 'file') continue;
      await this.#linker.link(await this.fileSystem.realPath(path)).then(
        (script) => buildSrc.scripts.push(script),
        (error) => buildSrc.errors.push(error),
      );
    }
    return buildSrc;
  }
}
