import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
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
import { stopCompiler } from './compile-script.ts';
import { declaresReads } from './direct-reads.ts';
import { distrustLoadedCode, probe } from './loaded-code.ts';
import { PackageCode, placesOfPackages } from './package-code.ts';
import { CLI_DIRECTORY, isInstalled, packageOf } from './packages.ts';
import { type BuildSrc, lookUpPlugin } from './plugin-lookup.ts';
import { buildSrcOf, type Resolved } from './resolve-import.ts';
import { type Script, ScriptLoader } from './script-loader.ts';
import { takeImportedFiles } from './single-core.ts';
import { threadProgramFor } from './thread-program.ts';

const BUILD_SRC_FILE = /(?<!\.(d|test|spec))\.m?ts$/;
const LONGEST_TURN_MS = 50;

/** Supplies a build from its script files. */
export class ScriptSource implements BuildSource {
  readonly #loader: ScriptLoader;
  readonly #packageCode: PackageCode;
  /** For each project's folder: its script, and the plugins that it applied by id. */
  readonly #entries = new Map<string, Resolved[]>();
  readonly #code = new Map<Origin | string, Promise<CodeHashes | undefined>>();
  #buildSrc: BuildSrc | undefined;
  #lastTurnAt = performance.now();

  constructor(
    private readonly root: string,
    private readonly fileSystem: FileSystem,
    private readonly tools: SourceTools,
    /** Only such a process needs to know when the code in it is out of date. */
    private readonly buildsAgain: boolean,
  ) {
    this.#loader = new ScriptLoader(root, fileSystem, tools);
    this.#packageCode = new PackageCode(tools);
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
    const { plugin, source } = lookUpPlugin(id, directory, this.#loader, this.#buildSrc as BuildSrc);
    this.#entries.get(directory)?.push(source);
    if (source.kind === 'package' && !declaresReads(source.file)) {
      this.#loader.directReads.note(join(directory, BUILD_FILE), `the plugin '${id}'`);
    }
    return plugin;
  }

  isUserFile(file: string): boolean {
    return this.#loader.scripts.has(file) && !isInstalled(file);
  }

  async codeOfProject(directory: string): Promise<CodeHashes> {
    return (await this.#remember(directory, () => this.#codeOf(this.#entries.get(directory) ?? []))) ?? {};
  }

  codeOfClass(origin: Origin): Promise<CodeHashes | undefined> {
    return this.#remember(origin, async () => {
      // Past the loader, Node's or Treadle's, are the frames of whoever happened to import the file first.
      const frames = framesOf(origin.stack.split(/\n.*\bnode:internal/, 1)[0]).map(({ file }) => file);
      const end = frames.findIndex((file) => isWithin(join(CLI_DIRECTORY, 'dist'), file));
      const files = [...new Set(end < 0 ? frames : frames.slice(0, end))];
      const entries = files.map(
        (file): Resolved => ({ kind: this.#loader.scripts.has(file) ? 'script' : 'package', file }),
      );
      return entries.length > 0 ? this.#codeOf(entries) : undefined;
    });
  }

  placesOfCode(directory: string | undefined): string[] {
    const own = directory === undefined ? join(this.root, SETTINGS_FILE) : join(directory, BUILD_FILE);
    const applied = directory === undefined ? [] : (this.#entries.get(directory) ?? []);
    const { scripts, packages } = this.#reach([{ kind: 'script', file: own }, ...applied]);
    const places = [own, ...scripts.map(({ file }) => file)];
    if (directory !== undefined) return [...places, ...placesOfPackages(packages)];
    return [
      ...places,
      dirname(buildSrcOf(this.root)),
      join(this.root, '.treadlew'),
      ...placesOfPackages([CLI_DIRECTORY, ...packages]),
    ];
  }

  hashOfScriptsBehind(functions: readonly unknown[]): string | undefined {
    // A function does not know its file, but its text is a piece of the code that it was compiled from.
    const texts = functions.filter((one) => typeof one === 'function').map(String);
    const scripts = [...this.#loader.scripts.values()];
    if (!scripts.some(({ compiled }) => texts.some((text) => compiled.code.includes(text)))) return undefined;
    return hashText(JSON.stringify(scripts.map(({ file, hash }) => [file, hash]).sort()));
  }

  threadFor(url: string): ThreadProgram {
    return threadProgramFor(url, this.root, this.#loader.scripts);
  }

  async close(): Promise<void> {
    await stopCompiler();
    if (this.buildsAgain) await this.#noteLoadedCode();
  }

  /** Has all code probed that the build may have loaded into this process. */
  async #noteLoadedCode(): Promise<void> {
    const applied = [...this.#entries.values()].flat().flatMap(({ kind, file }) => (kind === 'package' ? file : []));
    try {
      const packages = [...new Set([...this.#loader.packages.keys(), ...applied])].flatMap(
        (file) => packageOf(file) ?? [],
      );
      await this.#packageCode.note(packages);
    } catch {
      distrustLoadedCode();
    }
    // A library may also have loaded files of the user's, such as its configuration.
    const modules = [...Object.keys(createRequire(import.meta.url).cache), ...takeImportedFiles()];
    for (const file of modules) if (!isInstalled(file)) probe(file);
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
      const script = kind === 'script' ? this.#loader.scripts.get(file) : undefined;
      if (script) {
        scripts.push(script);
        const imported = script.compiled.imports.flatMap(({ specifier }) => script.links.get(specifier) ?? []);
        for (const target of imported) reached.set(target.file, target.kind);
      } else if (kind === 'package') {
        const directory = packageOf(file);
        if (directory) packages.push(directory);
      }
    }
    return { scripts, packages };
  }

  async #codeOf(entries: readonly Resolved[]): Promise<CodeHashes> {
    const { scripts, packages } = this.#reach(entries);
    const parts = scripts.map(({ file, hash }) => [relative(this.root, file).replaceAll(sep, '/'), hash] as const);
    const code: Record<string, string> = {};
    for (const [name, hash] of [...parts, ...(await this.#packageCode.hashesOf(packages))]) {
      // Two versions of one package share a name.
      code[name] = Object.hasOwn(code, name) ? hashText(code[name] + hash) : hash;
    }
    return code;
  }

  async #load<T extends { kind: string }>(file: string, kind: T['kind'], form: string): Promise<T | undefined> {
    this.tools.watch?.addFile(file);
    if (!(await this.fileSystem.stat(file))) return undefined;
    const definition = this.#loader.evaluate(await this.#loader.link(file)).default as T | undefined;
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
      await this.#loader.link(await this.fileSystem.realPath(path)).then(
        (script) => buildSrc.scripts.push(script),
        (error) => buildSrc.errors.push(error),
      );
    }
    return buildSrc;
  }
}
