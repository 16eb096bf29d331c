import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BuildError, didYouMean, type FileSystem, type SourceLocation } from '@treadle/core';
import { decodeText } from '@treadle/core/host';
import { errorMessage, hashText, type SourceTools } from '@treadle/engine';
import type { Exports } from '../packages/package-importer.ts';
import { DirectReads, GLOBALS } from './direct-reads.ts';
import { ImportResolver, keyOfImport, type Resolved } from './import-resolver.ts';
import { type CompiledScript, IMPORT_META } from './script-compiler.ts';
import type { ScriptRuntime } from './script-runtime.ts';

export interface Script {
  readonly file: string;
  readonly text: string;
  readonly hash: string;
  readonly compiled: CompiledScript;
  /** What each import stands for. */
  readonly links: Map<string, Resolved>;
  /** Why an import cannot be had. It is thrown only if the script gets as far as that import. */
  readonly broken: Map<string, unknown>;
  module?: { exports: Exports };
  failure?: { error: unknown };
}

/**
 * Loads the scripts of one build in two passes: `link` finds and compiles all that a script imports, and `evaluate` runs it, once.
 * So all projects share one instance of each class in `buildSrc`.
 */
export class ScriptLinker {
  readonly scripts = new Map<string, Script>();
  /** The exports of each package entry that a script imports. */
  readonly packages = new Map<string, Exports>();
  readonly directReads: DirectReads;
  readonly resolver: ImportResolver;
  readonly #resolved = new Map<string, Resolved>();

  constructor(
    readonly runtime: ScriptRuntime,
    private readonly root: string,
    private readonly fileSystem: FileSystem,
    private readonly tools: SourceTools,
  ) {
    this.directReads = new DirectReads(tools);
    this.resolver = new ImportResolver(runtime, root);
  }

  async link(file: string): Promise<Script> {
    const known = this.scripts.get(file);
    if (known) return known;
    this.tools.watch?.addFile(file);
    const content = await this.tools.files.remember(`script\0${file}`, [], async (files) => {
      const text = decodeText(await files.read(file), file);
      // Git may check the same script out with either kind of line end.
      const hash = hashText(text.replaceAll('\r\n', '\n'));
      return { text, hash, compiled: await this.runtime.compiler.compile(file, text, this.root, this.fileSystem) };
    });
    const script: Script = this.scripts.get(file) ?? { file, ...content, links: new Map(), broken: new Map() };
    this.scripts.set(file, script);
    for (const { specifier, isLazy } of content.compiled.imports) {
      if (!isBuiltin(specifier)) await this.#linkImport(script, specifier, isLazy);
    }
    return script;
  }

  evaluate(script: Script): Exports {
    if (script.failure) throw script.failure.error;
    if (script.module) return script.module.exports;
    const { file, compiled } = script;
    script.module = { exports: {} };
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    const scope = {
      module: script.module,
      exports: script.module.exports,
      require: (specifier: string) => this.#require(script, specifier),
      [IMPORT_META]: meta,
      [GLOBALS]: this.directReads.globalsFor(file),
      __filename: meta.filename,
      __dirname: meta.dirname,
    };
    this.runtime.stacks.add(file, compiled.sourceMap);
    try {
      this.runtime.compiler.bind(compiled, file, scope)();
    } catch (error) {
      script.failure = { error };
      throw error;
    }
    return script.module.exports;
  }

  async #resolve(specifier: string, importer: string): Promise<Resolved> {
    const key = keyOfImport(specifier, importer);
    const known = this.#resolved.get(key);
    if (known) return known;
    const description = `what '${specifier}' stands for in '${importer}'`;
    // A closure made here would keep the whole build in memory.
    const look = this.resolver.resolve.bind(this.resolver, specifier, importer);
    await this.tools.watch?.add(description, [], async () => (await look()).file);
    const target = await look();
    // Where a package is found is tracked with its code.
    if (target.kind === 'script') this.tools.record()?.noteObservation(description, look, target);
    this.#resolved.set(key, target);
    return target;
  }

  async #linkImport(script: Script, specifier: string, isLazy: boolean): Promise<void> {
    try {
      const target = await this.#resolve(specifier, script.file);
      script.links.set(specifier, target);
      if (target.kind === 'script') await this.link(target.file);
      else if (!isLazy && !this.packages.has(target.file)) {
        this.packages.set(target.file, await this.runtime.importer.import(target.file));
        this.runtime.core.requireOneLoaded();
      }
    } catch (error) {
      const problem =
        error instanceof BuildError
          ? error.problem
          : { code: 'import-failed', message: `Cannot load '${specifier}'.`, detail: errorMessage(error) };
      this.tools.record()?.markUnverifiable(`'${specifier}' could not be imported`);
      const location = problem.location ?? placeOf(script, specifier);
      script.broken.set(specifier, new BuildError({ ...problem, location }, { cause: error }));
    }
  }

  #require(script: Script, specifier: string): unknown {
    if (script.broken.has(specifier)) throw script.broken.get(specifier);
    const target = script.links.get(specifier);
    if (target?.kind === 'script') {
      const imported = this.scripts.get(target.file) as Script;
      const exports = this.evaluate(imported);
      return imported.compiled.isModule ? strictExports(exports, specifier) : exports;
    }
    const { file, compiled } = script;
    if (isBuiltin(specifier)) return this.directReads.ofBuiltin(createRequire(file)(specifier), specifier, file);
    if (!compiled.isModule) {
      this.directReads.note(file, `require('${specifier}')`);
      return createRequire(file)(specifier);
    }
    const exports = target && this.packages.get(target.file);
    if (!exports) return this.#importLater(script, specifier);
    const strict = strictExports(exports, specifier);
    return this.runtime.packages.declaresReads(target.file)
      ? strict
      : this.directReads.watched(strict, specifier, file);
  }

  /** `import()` is compiled to a `require` inside a promise, which waits for whatever has a `then`. */
  #importLater(script: Script, specifier: string): unknown {
    const load = async (): Promise<unknown> => {
      await this.#linkImport(script, specifier, false);
      return { ...(this.#require(script, specifier) as Exports) };
    };
    // biome-ignore lint/suspicious/noThenProperty: being taken for a promise is the point.
    return { __esModule: true, then: (...handlers: Parameters<Promise<unknown>['then']>) => load().then(...handlers) };
  }
}

/** Importing a name that is not exported is an error, as it is between ES modules. */
function strictExports(exports: Exports, specifier: string): Exports {
  return new Proxy(exports, {
    get(target, name) {
      if (typeof name === 'symbol' || name in target) return Reflect.get(target, name);
      throw new BuildError({
        code: 'missing-export',
        message: `'${specifier}' does not export '${name}'.`,
        hint: didYouMean(name, Object.keys(target)),
      });
    },
  });
}

function placeOf({ file, text }: Script, specifier: string): SourceLocation {
  const lines = text.split(/\r\n|\r|\n/);
  const mention = (line: string): number => Math.max(line.indexOf(`'${specifier}'`), line.indexOf(`"${specifier}"`));
  const index = lines.findIndex((line) => mention(line) >= 0);
  return index < 0 ? { file } : { file, line: index + 1, column: mention(lines[index] as string) + 1 };
}
