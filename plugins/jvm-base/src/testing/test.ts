import { fileURLToPath } from 'node:url';
import {
  BuildError,
  CacheableTask,
  type ConfigurableFileCollection,
  type DirectoryProperty,
  Input,
  InputFiles,
  Internal,
  Option,
  OutputDirectory,
  PathSensitive,
  type Property,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { existingPaths, withTemporaryDirectory } from '@treadle/jvm';
import { ForkingTask } from '../run/forking-task.ts';
import { combine, type ForkResult, shareOut } from './forks.ts';
import { formatJUnitXml, xmlFileName } from './junit-xml.ts';
import { followResults } from './live-results.ts';
import { readTestRun } from './test-events.ts';
import { testProblem } from './test-problem.ts';

const RUNNER_JAR = fileURLToPath(new URL('../../jars/treadle-test-runner.jar', import.meta.url));
const RUNNER_CLASS = 'treadle.testing.TestMain';

/** Runs JUnit and TestNG tests in JVMs of their own, and writes the results as JUnit XML. */
@CacheableTask
export class Test extends ForkingTask {
  /** The folders that are searched for tests. They must be on the class path, too. */
  readonly testClassesDirs: ConfigurableFileCollection = this.project.files();
  /** Patterns of the class files to search, such as `**\/*Test.class`. Default: all of them. */
  @Internal readonly includes = this.project.objects.listProperty<string>();
  /** Patterns of the class files to pass over. */
  @Internal readonly excludes = this.project.objects.listProperty<string>();
  /** Runs only the tests that match one of these: a class or `Class.method`, where `*` stands for any text. */
  @Option({ name: 'tests', type: 'list', description: "Runs only the tests that match, such as 'AppTest.greets*'." })
  @Input
  readonly filters = this.project.objects.listProperty<string>();
  /** Runs only the tests with one of these: JUnit tags or tag expressions, JUnit 4 categories, or TestNG groups. */
  @Input readonly includeTags = this.project.objects.listProperty<string>();
  @Input readonly excludeTags = this.project.objects.listProperty<string>();
  /** How many JVMs share the test classes. Default: 1. */
  @Input readonly maxParallelForks = this.project.objects.property<number>().convention(1);
  @Option({ type: 'boolean', description: 'Stops at the first test that fails.' })
  @Internal
  readonly failFast = this.project.objects.property<boolean>().convention(false);
  /** After this long, the tests are stopped and the task fails. Default: no limit. */
  @Internal readonly timeoutSeconds!: Property<number>;
  /** Default: finding no test in the test classes is a failure. */
  @Input readonly failOnNoTests = this.project.objects.property<boolean>().convention(true);
  /** Where to look for the lines that a failure points at. */
  @Internal readonly sourceDirectories: ConfigurableFileCollection = this.project.files();
  /** Default: `build/test-results/<task name>`. */
  @OutputDirectory readonly resultsDirectory!: DirectoryProperty;

  @SkipWhenEmpty
  @PathSensitive('relative')
  @InputFiles
  protected readonly testClasses = this.project
    .files(
      this.project.providers.of(() =>
        this.testClassesDirs.matching({ include: this.includes.get(), exclude: this.excludes.get() }),
      ),
    )
    .matching({ include: '**/*.class', exclude: '**/{module,package}-info.class' });

  constructor() {
    super();
    this.resultsDirectory.convention(this.project.layout.buildDirectory.dir(`test-results/${this.name}`));
  }

  @TaskAction
  protected async test(): Promise<void> {
    const isDebugging = this.debugJvm.get();
    const seconds = isDebugging ? undefined : this.timeoutSeconds.orUndefined();
    const deadline = seconds === undefined ? undefined : AbortSignal.timeout(Math.ceil(seconds * 1000));
    const { run, exitCode } = await this.#runTests(isDebugging ? 1 : this.maxParallelForks.get(), deadline);
    const results = this.resultsDirectory.get();
    for (const suite of run.suites) {
      await results.file(xmlFileName(suite)).writeText(await formatJUnitXml(suite));
      for (const { name, status } of suite.cases)
        this.logger.info(`${suite.className} > ${name} ${status.toUpperCase()}`);
    }
    const problem = await testProblem(run, {
      exitCode,
      timedOutAfter: deadline?.aborted ? seconds : undefined,
      hasTags: this.includeTags.get().length + this.excludeTags.get().length > 0,
      filters: this.filters.get(),
      failOnNoTests: this.failOnNoTests.get(),
      sourceDirectories: this.sourceDirectories,
      resultsPath: results.path,
    });
    if (problem) throw new BuildError(problem);
  }

  protected override defaultJvmArgs(): string[] {
    return [...super.defaultJvmArgs(), '-ea'];
  }

  async #runTests(forks: number, signal: AbortSignal | undefined): Promise<ForkResult> {
    const classFiles = (await this.testClasses.entries()).filter(({ status }) => status.kind === 'file');
    const classNames = classFiles.map(({ relativePath }) =>
      relativePath.slice(0, -'.class'.length).replaceAll('/', '.'),
    );
    const classpath = [...(await existingPaths(this.classpath)), RUNNER_JAR];

    return withTemporaryDirectory(this.project, async (folder) => {
      const runShare = async (share: readonly string[], index: number): Promise<ForkResult> => {
        const [options, events] = [folder.file(`options-${index}`), folder.file(`events-${index}`)];
        const lines = Object.entries({
          class: share,
          filter: this.filters.get(),
          includeTag: this.includeTags.get(),
          excludeTag: this.excludeTags.get(),
          stopFile: this.failFast.get() ? [folder.file('stop').path] : [],
        }).flatMap(([name, values]) => values.map((value) => `${name}=${value.replace(/[\r\n]/g, ' ')}`));
        await options.writeText(lines.join('\n'));
        const running = this.fork(classpath, [RUNNER_CLASS, options.path, events.path], { signal });
        await followResults(this, events.path, this.sourceDirectories, running);
        const { exitCode } = await running;
        return { run: await readTestRun(this.project.context.fileSystem, events.path), exitCode };
      };
      return combine(await Promise.all(shareOut(classNames, forks).map(runShare)));
    });
  }
}
