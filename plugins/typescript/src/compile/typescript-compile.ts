import { basename, dirname, join } from 'node:path';
import {
  BuildError,
  CacheableTask,
  DefaultTask,
  type FileSource,
  Input,
  type InputChanges,
  InputFiles,
  isWithin,
  type Provider,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import {
  type Command,
  type Installed,
  nameAndVersion,
  nativeCommand,
  nodeCommand,
  requireInstalled,
} from '../npm/installed.ts';
import { packageOf } from '../packages/package-set.ts';
import { followReferences } from '../packages/tsconfig-references.ts';
import { outermost, pathFrom } from '../support/paths.ts';
import { noteFilesRead, unorderedRead } from '../tools/files-read.ts';
import { declareThirdParty } from '../tools/package-inputs.ts';
import { declareScratch, withEmptyFolder } from '../tools/scratch.ts';
import { type ToolError, toolFailure } from '../tools/tool-errors.ts';
import { emitsBesideSources, outputsBesideSources } from '../tsconfig/beside-sources.ts';
import { includedSources } from '../tsconfig/included-sources.ts';
import { isSolution, outputFolders, readTsConfig, type TsConfig } from '../tsconfig/tsconfig.ts';
import { automaticTypes } from './automatic-types.ts';
import { parseTscOutput } from './tsc-output.ts';

/** Runs the package's own `tsc` on a tsconfig, and first on those in the package that it refers to. */
@CacheableTask
export class TypeScriptCompile extends DefaultTask {
  /** Default: the plugin's `tsconfig`. */
  @Input readonly tsconfig = this.project.objects.fileProperty();
  /** Checks the types and writes nothing, whatever the tsconfig says. Default: `false`. */
  @Input readonly noEmit = this.project.objects.property<boolean>().convention(false);

  readonly #package = packageOf(this.project);
  readonly #scratch = declareScratch(this);
  /** Known once the sources have been listed, which comes before the outputs are looked at. */
  #besideSources: readonly string[] = [];

  constructor() {
    super();
    const owner = this.#package;
    const { providers } = this.project;
    const declarations = providers.of(() =>
      owner.set
        .graph()
        .builtBefore(owner)
        .map((other) => other.declarations()),
    );
    this.tsconfig.convention(owner.tsconfig);
    this.dependsOn(owner.install, owner.generatedSources);
    this.inputs.mayRead(owner.importableFiles);
    this.inputs.files(declarations).withName('declarations of workspace packages');
    declareThirdParty(this, owner);
    this.outputs.dirs(this.destinationDirectories).withName('destinationDirectories').adoptOverwritten();
    this.outputs
      .fileList(providers.of(() => this.#besideSources))
      .withName('files beside the sources')
      .adoptOverwritten();
  }

  /** The `outDir` and `declarationDir` of its tsconfigs. They may be known only once the packages are installed. */
  get destinationDirectories(): Provider<string[]> {
    return this.noEmit.map((noEmit) => (noEmit ? [] : outermost(this.#configs().flatMap(outputFolders))));
  }

  @InputFiles
  @SkipWhenEmpty
  protected get sources(): FileSource {
    return async () => {
      const { project } = this;
      const configs = this.#configs();
      const folders = [
        project.layout.buildDirectory.get().path,
        ...this.#package.outputs(),
        ...configs.flatMap(outputFolders),
      ];
      const inPlace = configs.filter((config) => this.#emitsInPlace(config));
      this.#besideSources = await outputsBesideSources(project, inPlace, folders);
      const emitted = new Set(this.#besideSources);
      const included = configs.map(async (config) => {
        const trees = project.files(includedSources(project, config, folders));
        return inPlace.length === 0 ? trees : (await trees.files()).filter(({ path }) => !emitted.has(path));
      });
      return configs.length > 0 ? [await Promise.all(included), this.#package.generatedSources] : [];
    };
  }

  @InputFiles
  protected get settings(): FileSource {
    const owner = this.#package;
    return () => {
      const { own, foreign } = followReferences(owner, this.tsconfig.get().path);
      return [owner.manifestFile, [...own, ...foreign].map((file) => readTsConfig(owner.read, file, true).chain)];
    };
  }

  @Input
  protected get compiler(): string {
    return nameAndVersion(this.#installedCompiler());
  }

  @Input
  protected get automaticTypes(): Promise<string[][]> {
    const major = Number.parseInt(this.#installedCompiler().manifest.version ?? '', 10);
    return Promise.all(this.#configs().map((config) => automaticTypes(this.project.context.fileSystem, config, major)));
  }

  @TaskAction
  protected async compile(changes: InputChanges): Promise<void> {
    const owner = this.#package;
    const compiler = this.#installedCompiler();
    const native = await nativeCommand(this.project.context.fileSystem, compiler, ['lib/tsc', 'lib/tsc.exe']);
    const command = native ?? nodeCommand(compiler, 'tsc');
    const listed: string[] = [];
    for (const config of this.#configs()) {
      listed.push(...(await withEmptyFolder(this, this.#scratch, ({ path }) => this.#run(command, config, path))));
    }
    // Its own libraries count by its version, and are in another package on each platform.
    const files = listed.filter((file) => !(native && isWithin(dirname(native.command), file)));
    const problem = unorderedRead(owner, owner.set.graph().builtBefore(owner), files);
    if (problem) throw new BuildError(problem);
    noteFilesRead(changes, owner, files);
  }

  async #run({ command, args }: Command, config: TsConfig, scratch: string): Promise<readonly string[]> {
    const { directory } = this.#package;
    const { options, file } = config;
    const folders = this.noEmit.get() ? [] : outputFolders(config);
    const emits = folders.length > 0 || this.#emitsInPlace(config);
    if (!emits && !options.noEmit && !this.noEmit.get()) {
      this.logger.warn(
        `Only the types are checked, as '${pathFrom(directory, file)}' has no 'outDir' apart from its sources. Set that, or 'noEmit'.`,
      );
    }
    for (const folder of folders) await this.#removeBuildInfo(config, folder);

    const { stdout, stderr, exitCode } = await this.project.exec({
      command,
      args: [
        ...args,
        ...['--project', file, '--pretty', 'false', '--listFiles', '--explainFiles', 'false'],
        ...(emits ? [] : ['--noEmit', '--emitDeclarationOnly', 'false']),
        // tsc trusts this file over what is on the disk, so it gets a new one each time.
        ...(options.composite || options.incremental
          ? ['--tsBuildInfoFile', join(scratch, 'tsconfig.tsbuildinfo')]
          : []),
      ],
      captureOutput: true,
      ignoreExitCode: true,
    });
    const { errors, files, rest } = parseTscOutput(stdout, directory);
    const remarks = [...rest, stderr].join('\n').trim();
    if (exitCode !== 0) {
      const placed = errors.map(({ text, location }) => ({ text, location: location ?? { file } }));
      const crash = { text: `tsc ended with exit code ${exitCode}.\n${remarks}`, location: { file } };
      throw toolFailure(this, 'compile-error', 'Compilation', placed.length > 0 ? placed : [crash], hintFor(errors));
    }
    if (remarks) this.logger.lifecycle(remarks);
    return files;
  }

  /** One that tsc left when it was run by hand no longer describes the outputs, and would keep them out of the cache. */
  async #removeBuildInfo({ file, options }: TsConfig, folder: string): Promise<void> {
    const buildInfo = options.tsBuildInfoFile ?? join(folder, `${basename(file, '.json')}.tsbuildinfo`);
    if (isWithin(folder, buildInfo)) await this.project.context.fileSystem.remove(buildInfo);
  }

  #emitsInPlace(config: TsConfig): boolean {
    return !this.noEmit.get() && emitsBesideSources(config);
  }

  #installedCompiler(): Installed {
    return requireInstalled(this.#package, 'typescript');
  }

  #configs(): TsConfig[] {
    const { read, directory } = this.#package;
    const { path } = this.tsconfig.get();
    if (path === join(directory, 'tsconfig.json') && read(path) === undefined) return [];
    const configs = followReferences(this.#package, path).own.map((file) => readTsConfig(read, file));
    return configs.filter((config) => !isSolution(config));
  }
}

function hintFor(errors: readonly ToolError[]): string | undefined {
  if (errors.some(({ text, location }) => location?.file.endsWith('.treadle.ts') || text.includes(".treadle.ts'"))) {
    return 'The tsconfig takes in Treadle\'s scripts. Give it an \'include\' such as ["src"], or exclude "*.treadle.ts".';
  }
  if (errors[0]?.text.startsWith('TS6305')) {
    return 'The package that it refers to is built from another tsconfig. Refer to that one, or set its tsconfig property.';
  }
  return undefined;
}
