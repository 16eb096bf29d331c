import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { BuildError, type FileSystem, type SourceLocation } from '@treadle/core';
import { STATE_FOLDER } from '@treadle/core/host';
import { hashText, StateFormat } from '@treadle/engine';
import type { BuildFailure, BuildOptions, Message, Metafile } from 'esbuild';
import { REDIRECTS } from './direct-reads.ts';

/**
 * A script as a CommonJS function body. Unlike an ES module, that can be run without hooks, known import by import,
 * and let go of again.
 */
export interface CompiledScript {
  readonly code: string;
  readonly sourceMap: string;
  readonly isModule: boolean;
  /** A lazy import is not needed before the script runs, and may be missing. */
  readonly imports: readonly { readonly specifier: string; readonly isLazy: boolean }[];
}

/** The name under which compiled code finds `import.meta`. */
export const IMPORT_META = '__treadle_import_meta';

const FORMAT = new StateFormat<{ key: string; script: CompiledScript }>('script', 2);

export class ScriptCompiler {
  /** Only the machine code is kept from build to build. Each runs it anew, and so starts with fresh variables. */
  readonly #bodies = new WeakMap<CompiledScript, ReturnType<typeof compileFunction>>();
  #esbuild: Promise<typeof import('esbuild')> | undefined;

  /** Compiles with esbuild, which is started only if `.treadle` does not have the result yet. */
  async compile(file: string, text: string, root: string, fileSystem: FileSystem): Promise<CompiledScript> {
    const { version } = createRequire(import.meta.url)('esbuild/package.json');
    const key = hashText(`${version} ${extname(file)} ${text}`);
    const stored = join(root, STATE_FOLDER, 'scripts', Buffer.from(hashText(file), 'base64url').toString('hex', 0, 16));
    const earlier = await FORMAT.read(fileSystem, stored);
    if (earlier?.key === key) return earlier.script;

    this.#esbuild ??= import('esbuild');
    const script = await transform(await this.#esbuild, file, text);
    // A read-only checkout can still list its tasks.
    await FORMAT.write(fileSystem, stored, { key, script }).catch(() => {});
    return script;
  }

  /** A function that runs the script. It finds the members of `scope`, whose names never change, as variables. */
  bind(script: CompiledScript, file: string, scope: object): () => void {
    // The inner function lets a script declare its own __dirname, as ES modules often do.
    const body =
      this.#bodies.get(script) ??
      compileFunction(`return function () {\n${script.code}\n}`, Object.keys(scope), {
        filename: file,
        lineOffset: -1,
      });
    this.#bodies.set(script, body);
    return body(...Object.values(scope));
  }

  /** The process of esbuild would otherwise idle in the daemon, or be missed after Ctrl-C. */
  async stop(): Promise<void> {
    const running = this.#esbuild;
    this.#esbuild = undefined;
    if (running) await (await running).stop();
  }
}

async function transform({ build }: typeof import('esbuild'), file: string, text: string): Promise<CompiledScript> {
  const loader = file.endsWith('.json') ? 'json' : /\.[cm]?js$/.test(file) ? 'js' : 'ts';
  const options = {
    stdin: { contents: text, loader, sourcefile: 'script' },
    outfile: 'script.js',
    write: false,
    metafile: true,
    platform: 'neutral',
    target: 'node20.19',
    keepNames: true,
    logLevel: 'silent',
    define: { ...REDIRECTS, 'import.meta': IMPORT_META },
    // The user's tsconfig.json is for the user's sources, and might turn on the legacy decorators.
    tsconfigRaw: { compilerOptions: { alwaysStrict: true, useDefineForClassFields: true } },
  } as const satisfies BuildOptions;

  try {
    const [commonJs, esm] = await Promise.all([
      build({
        ...options,
        format: 'cjs',
        sourcemap: 'external',
        sourcesContent: false,
        supported: { 'dynamic-import': false },
      }),
      build({ ...options, format: 'esm' }),
    ]);
    const importsOf = ({ metafile }: { metafile: Metafile }): { path: string; kind: string }[] =>
      metafile.outputs['script.js']?.imports ?? [];
    const eager = importsOf(esm).filter(({ kind }) => kind === 'import-statement');
    const output = (extension: string): string =>
      commonJs.outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
    return {
      code: output('.js'),
      sourceMap: output('.map'),
      isModule: loader !== 'json' && Object.values(esm.metafile.inputs)[0]?.format === 'esm',
      imports: [...new Set(importsOf(commonJs).map(({ path }) => path))].map((specifier) => ({
        specifier,
        isLazy: !eager.some(({ path }) => path === specifier),
      })),
    };
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    throw first ? syntaxError(file, first) : error;
  }
}

function syntaxError(file: string, { text, location }: Message): BuildError {
  // esbuild counts columns in bytes.
  const column = location && Buffer.from(location.lineText).toString('utf8', 0, location.column).length + 1;
  const place: SourceLocation = location && column ? { file, line: location.line, column } : { file };
  if (!text.startsWith('Top-level await')) {
    return new BuildError({ code: 'script-syntax', message: `Syntax error: ${text}`, location: place });
  }
  return new BuildError({
    code: 'script-syntax',
    message: "A script cannot use 'await' outside a function.",
    location: place,
    hint: 'Move it into defineBuild(async (project) => { … }), or into an action.',
  });
}
