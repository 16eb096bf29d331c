import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import {
  BuildError,
  CacheableTask,
  type ConfigurableFileCollection,
  DefaultTask,
  type DirectoryProperty,
  Input,
  type InputChanges,
  InputFiles,
  OutputDirectory,
  TaskAction,
} from '@treadle/core';
import { copy } from '@treadle/plugin-base';
import { findInstalled, type Installed, nameAndVersion, nativeCommand } from '../npm/installed.ts';
import { packageOf } from '../packages/package-set.ts';
import { patternsBelow } from '../support/paths.ts';
import { noteFilesRead, unorderedRead } from '../tools/files-read.ts';
import { declareDependencies } from '../tools/package-inputs.ts';
import { toolFailure } from '../tools/tool-errors.ts';
import { bundledFiles, parseEsbuildErrors } from './esbuild-output.ts';

/** Bundles with the package's own esbuild, or else with the one that this plugin brings. */
@CacheableTask
export class Bundle extends DefaultTask {
  /** Each gives a file of its name, such as `main.js`. Without any, the task is NO-SOURCE. */
  @InputFiles readonly entryPoints!: ConfigurableFileCollection;
  /** Files, and folders whose content is copied beside the bundle. */
  @InputFiles readonly assets!: ConfigurableFileCollection;
  /** Default: `browser`. */
  @Input readonly platform = this.project.objects.property<'browser' | 'node' | 'neutral'>().convention('browser');
  /** Default: `esm`. */
  @Input readonly format = this.project.objects.property<'esm' | 'cjs' | 'iife'>().convention('esm');
  @Input readonly minify = this.project.objects.property<boolean>().convention(false);
  @Input readonly sourceMap = this.project.objects.property<boolean>().convention(false);
  /** Such as `es2020` or `node20`. */
  @Input readonly target = this.project.objects.listProperty<string>();
  /** Imports that stay as they are. */
  @Input readonly external = this.project.objects.listProperty<string>();
  /** Code to put in place of global names, as in `'process.env.NODE_ENV': '"production"'`. */
  @Input readonly define = this.project.objects.mapProperty<string>();
  /** esbuild's loader for each extension, as in `'.svg': 'file'`. */
  @Input readonly loaders = this.project.objects.mapProperty<string>();
  /** Further flags for esbuild. */
  @Input readonly args = this.project.objects.listProperty<string>();
  /** Default: the folder of the task's name in `build`. */
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  readonly #package = packageOf(this.project);

  constructor() {
    super();
    const owner = this.#package;
    const { layout, providers } = this.project;
    this.destinationDirectory.convention(layout.buildDirectory.dir(this.name));
    // The manifest stands for the entry points here, so that one which is misspelt is an error and not NO-SOURCE.
    const hasEntryPoints = async (): Promise<boolean> => (await this.entryPoints.files()).length > 0;
    this.inputs
      .files(async () => ((await hasEntryPoints()) ? owner.manifestFile : []))
      .withName('manifest')
      .skipWhenEmpty();
    const destination = (): string[] => patternsBelow(owner.directory, [this.destinationDirectory.get().path]);
    this.inputs.files(() => owner.shippedSources().matching({ exclude: destination() })).withName('sources');
    this.inputs
      .files(
        owner.generatedSources,
        providers.of(() => (owner.builder ? [] : owner.compiled)),
      )
      .withName('built files');
    declareDependencies(this, owner, 'builtBefore');
  }

  @Input
  protected get bundler(): string {
    return nameAndVersion(this.#installedBundler());
  }

  @TaskAction
  protected async bundle(changes: InputChanges): Promise<void> {
    const owner = this.#package;
    const { fileSystem } = this.project.context;
    const destination = this.destinationDirectory.get();
    const metafile = destination.file('.metafile.json');
    const bundler = this.#installedBundler();
    const native = await nativeCommand(fileSystem, bundler, ['bin/esbuild', 'esbuild.exe']);
    if (!native) {
      throw new BuildError({
        code: 'missing-package',
        message: `${nameAndVersion(bundler)} is installed without its program for this platform.`,
        hint: 'Delete node_modules, and install with the optional dependencies.',
      });
    }
    await copy(this.project, { from: this.assets, into: destination });
    // The folder may hold an earlier bundle too, if the package has been moved or copied with it.
    const names = new Set((await this.assets.entries()).map(({ relativePath }) => relativePath));
    const assets = (await this.project.files(destination).entries()).filter(({ relativePath }) =>
      names.has(relativePath),
    );

    const entryPoints = (await this.entryPoints.files()).map(({ path }) => path);
    const { stderr, exitCode } = await this.project.exec({
      command: native.command,
      args: [...entryPoints, ...this.#flags(), `--outdir=${destination.path}`, `--metafile=${metafile.path}`],
      captureOutput: true,
      ignoreExitCode: true,
    });
    if (exitCode !== 0) {
      const errors = parseEsbuildErrors(stderr, owner.directory);
      throw toolFailure(this, 'bundle-error', 'Bundling', errors.length > 0 ? errors : [{ text: stderr }]);
    }
    if (stderr.trim()) this.logger.warn(stderr.trimEnd());
    const files = bundledFiles(await metafile.readText(), owner.directory);
    await fileSystem.remove(metafile.path);

    for (const { path, relativePath, status } of assets) {
      if (status.kind !== 'file' || (await fileSystem.stat(path))?.stamp === status.stamp) continue;
      const message = `'${relativePath}' is both an asset and an output of esbuild.`;
      throw new BuildError({ code: 'bundle-error', message, hint: 'Rename one of them.' });
    }
    const problem = unorderedRead(owner, owner.set.graph().builtBefore(owner), files);
    if (problem) throw new BuildError(problem);
    noteFilesRead(changes, owner, files, { findsTsConfigs: true });
  }

  #flags(): string[] {
    const pairs = (flag: string, map: Readonly<Record<string, string>>): string[] =>
      Object.entries(map).map(([key, value]) => `--${flag}:${key}=${value}`);
    const target = this.target.get();
    return [
      ...['--bundle', '--color=false', '--log-level=warning', '--log-limit=0'],
      ...[`--platform=${this.platform.get()}`, `--format=${this.format.get()}`],
      ...(this.minify.get() ? ['--minify'] : []),
      ...(this.sourceMap.get() ? ['--sourcemap'] : []),
      ...(target.length > 0 ? [`--target=${target.join()}`] : []),
      ...this.external.get().map((name) => `--external:${name}`),
      ...pairs('define', this.define.get()),
      ...pairs('loader', this.loaders.get()),
      ...this.args.get(),
    ];
  }

  #installedBundler(): Installed {
    return findInstalled(this.#package.read, 'esbuild', this.#package.directory) ?? ownBundler();
  }
}

/** Read past Treadle, since its place on this machine must not get into the cache. The plugin's code covers its version. */
function ownBundler(): Installed {
  const require = createRequire(import.meta.url);
  return { directory: dirname(require.resolve('esbuild/package.json')), manifest: require('esbuild/package.json') };
}
