import { isAbsolute, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import {
  BuildError,
  CacheableTask,
  type ConfigurableFileCollection,
  DefaultTask,
  type DirectoryProperty,
  type FileSource,
  Input,
  type InputChanges,
  InputFiles,
  isWithin,
  Option,
  OutputDirectory,
  type RegularFile,
  SkipWhenEmpty,
  TaskAction,
  type TestResult,
} from '@treadle/core';
import { packageOf } from '../packages/package-set.ts';
import { runScript } from '../scripts/run-script.ts';
import { pathFrom } from '../support/paths.ts';
import { noteFilesRead, unorderedRead } from '../tools/files-read.ts';
import { declareToolInputs, settingsAbove } from '../tools/package-inputs.ts';
import { LIST_VARIABLE } from './in-runner/loaded-files.ts';
import { parseResult } from './in-runner/test-results.ts';
import { launchNode, launchVitest } from './runners.ts';
import { defaultTestFiles } from './test-files.ts';
import { type TestRunner, type TestSetup, testSetupOf } from './test-script.ts';

/** Runs the package's tests with Vitest, `node --test` or its `test` script. */
@CacheableTask
export class TypeScriptTest extends DefaultTask {
  /** Default: what the `test` script starts, or else `vitest` if that is a dependency, or else `node`. */
  @Input readonly runner = this.project.objects.property<TestRunner>();
  /** The files to run. Default: those that the runner finds. */
  @InputFiles readonly testFiles!: ConfigurableFileCollection;
  /** Runs only the files whose paths in the package contain one of these. */
  @Option({ name: 'tests', type: 'list', description: 'Runs only the files whose paths contain this text.' })
  @Input
  readonly filters = this.project.objects.listProperty<string>();
  /** For the runner. */
  @Input readonly args = this.project.objects.listProperty<string>();
  /** Added to the build's environment. Only these variables count as inputs. */
  @Input readonly environment = this.project.objects.mapProperty<string>();
  /** Default: the folder of the task's name in `build/test-results`. */
  @OutputDirectory readonly resultsDirectory!: DirectoryProperty;

  readonly #package = packageOf(this.project);

  constructor() {
    super();
    const owner = this.#package;
    this.runner.convention(testSetupOf(owner).runner);
    this.resultsDirectory.convention(this.project.layout.buildDirectory.dir(`test-results/${this.name}`));
    this.inputs.files(owner.sources(), () => settingsAbove(owner)).withName('sources');
    this.inputs.files(owner.generatedSources, owner.artifacts).withName('built files');
    declareToolInputs(this, owner, 'usedBy');
  }

  /** A script may know of tests that no pattern here finds, so the manifest stands for them. */
  @InputFiles
  @SkipWhenEmpty
  protected get tests(): FileSource {
    return async () =>
      (await this.#chosenFiles()) ?? (this.#setup().hasScript ? this.#package.manifestFile : this.#defaultFiles());
  }

  @TaskAction
  protected async test(changes: InputChanges): Promise<void> {
    const owner = this.#package;
    const setup = this.#setup();
    const [files, args] = [await this.#chosenFiles(), [...setup.args, ...this.args.get()]];
    const lines: string[] = [];
    // A `node --test` that finds itself inside another runs nothing, and ends well.
    const environment = { NODE_TEST_CONTEXT: undefined, ...this.environment.get() };
    const onLine = (line: string): void => {
      const { text, result } = parseResult(line);
      if (result) this.#report(result);
      if (text || !result) lines.push(text);
    };
    const options = { environment, onLine };
    const show = (level: 'info' | 'error'): void => void (lines.length > 0 && this.logger[level](lines.join('\n')));

    if (setup.runner === 'script') {
      await runScript(owner, 'test', [...args, ...(files ?? [])], options).catch((error) => {
        show('error');
        throw error;
      });
      return show('info');
    }

    const folder = this.resultsDirectory.get();
    const [results, list] = [folder.file(`TEST-${this.project.name}.xml`), folder.file('loaded-files.txt')];
    const request = { files, args, hasScript: setup.hasScript, resultsFile: results.path };
    const { exitCode } = await this.project.exec({
      ...(setup.runner === 'vitest' ? launchVitest(owner, request) : launchNode(request)),
      ...options,
      environment: { ...options.environment, [LIST_VARIABLE]: list.path },
      ignoreExitCode: true,
    });
    const loaded = (await list.exists()) ? (await list.readText()).split('\n') : [];
    await this.project.context.fileSystem.remove(list.path);
    show(exitCode === 0 ? 'info' : 'error');
    if (exitCode !== 0) throw await this.#failure(results, exitCode);
    this.#noteLoaded(changes, loaded);
  }

  /** The runners know a file by its absolute path, and give that name to a failure of the whole file too. */
  #report({ suite: file, name, message, location, ...result }: TestResult): void {
    const suite = file && pathFrom(this.#package.directory, file);
    this.reportTest({
      ...result,
      suite,
      name: resolve(this.#package.directory, name) === resolve(file) ? suite : name,
      message: message && stripVTControlCharacters(message),
      location: location && { ...location, file: resolve(location.file) },
    });
  }

  #noteLoaded(changes: InputChanges, lines: readonly string[]): void {
    const owner = this.#package;
    const tops = [this.project.context.rootDirectory, owner.workspace.root];
    // What lies elsewhere is the runner's own, or a temporary file.
    const files = [...new Set(lines)]
      // Loaders add a query to some of the names.
      .map((line) => line.replace(/\?[\w-]+(=.*)?$/, ''))
      .flatMap((line) => (isAbsolute(line) && !line.includes('\0') ? resolve(line) : []))
      .filter((file) => tops.some((top) => isWithin(top, file)));
    const problem = unorderedRead(owner, owner.set.graph().usedBy(owner), files);
    if (problem) this.logger.warn(problem.message, problem.hint);
    noteFilesRead(changes, owner, files, { findsTsConfigs: true });
  }

  async #failure(results: RegularFile, exitCode: number): Promise<BuildError> {
    const xml = (await results.exists()) ? await results.readText() : '';
    const cases = xml.split(/<testcase\b/).slice(1);
    const failed = cases.filter((text) => /<(failure|error)\b/.test(text)).length;
    return new BuildError({
      code: failed > 0 ? 'test-failure' : 'test-crash',
      message:
        failed > 0
          ? `${failed} of ${cases.length} ${cases.length === 1 ? 'test' : 'tests'} failed.`
          : `The test runner ended with exit code ${exitCode}.`,
      location: { file: this.#package.manifestFile },
      hint: failed > 0 ? `The full results are in ${results.path}` : 'Its output says why.',
    });
  }

  #setup(): TestSetup {
    const [runner, setup] = [this.runner.get(), testSetupOf(this.#package)];
    if (!['vitest', 'node', 'script'].includes(runner)) {
      const hint = "Use 'vitest', 'node' or 'script'.";
      throw new BuildError({ code: 'bad-runner', message: `'${runner}' is not a test runner that Treadle has.`, hint });
    }
    return runner === setup.runner ? setup : { runner, hasScript: runner === 'script', args: [], paths: [] };
  }

  async #defaultFiles(): Promise<string[]> {
    return (await defaultTestFiles(this.#package, this.#setup()).files()).map(({ path }) => path);
  }

  /** The files to run, if that is not left to the runner. */
  async #chosenFiles(): Promise<string[] | undefined> {
    const filters = this.filters.get().map((filter) => filter.replaceAll('\\', '/'));
    const given = (await this.testFiles.files()).map(({ path }) => path);
    if (given.length === 0 && filters.length === 0 && this.#setup().runner !== 'node') return undefined;
    const matches = (file: string): boolean =>
      filters.some((text) => pathFrom(this.#package.directory, file).includes(text));
    return (given.length > 0 ? given : await this.#defaultFiles()).filter(
      (file) => filters.length === 0 || matches(file),
    );
  }
}
