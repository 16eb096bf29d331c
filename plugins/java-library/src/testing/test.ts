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
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { testRunner } from '@treadle/jvm';
import { existingPaths } from '../existing-paths.ts';
import { ForkingTask } from '../run/forking-task.ts';
import { withScratch } from '../run/scratch.ts';
import { formatJUnitXml, xmlFileName } from './junit-xml.ts';
import { readTestRun, type TestRun } from './test-events.ts';
import { testProblem } from './test-problem.ts';

/** Runs JUnit 5 and JUnit 4 tests in a JVM of their own, and writes the results as JUnit XML. */
@CacheableTask
export class Test extends ForkingTask {
  /** The folders that are searched for tests. They must be on the class path, too. */
  readonly testClassesDirs: ConfigurableFileCollection = this.project.files();
  /** Runs only the tests that match one of these: a class or `Class.method`, where `*` stands for any text. */
  @Option({ name: 'tests', type: 'list', description: "Runs only the tests that match, such as 'AppTest.greets*'." })
  @Input
  readonly filters = this.project.objects.listProperty<string>();
  /** Default: finding no test in the test classes is a failure. */
  @Input readonly failOnNoTests = this.project.objects.property<boolean>().convention(true);
  /** Where to look for the line that a failure points at. */
  @Internal readonly sourceDirectories: ConfigurableFileCollection = this.project.files();
  /** Default: `build/test-results/<task name>`. */
  @OutputDirectory readonly resultsDirectory!: DirectoryProperty;

  @SkipWhenEmpty
  @PathSensitive('relative')
  @InputFiles
  protected readonly testClasses = this.testClassesDirs.matching({
    include: '**/*.class',
    exclude: '**/{module,package}-info.class',
  });

  constructor() {
    super();
    this.resultsDirectory.convention(this.project.layout.buildDirectory.dir(`test-results/${this.name}`));
  }

  @TaskAction
  protected async test(): Promise<void> {
    const { run, exitCode } = await this.#runTests();
    const results = this.resultsDirectory.get();
    for (const suite of run.suites) {
      await results.file(xmlFileName(suite)).writeText(formatJUnitXml(suite));
      for (const { name, status } of suite.cases)
        this.logger.info(`${suite.className} > ${name} ${status.toUpperCase()}`);
    }
    const problem = await testProblem(run, {
      exitCode,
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

  #runTests(): Promise<{ run: TestRun; exitCode: number }> {
    return withScratch(this.project, async (folder) => {
      const classFiles = (await this.testClasses.entries()).filter(({ status }) => status.kind === 'file');
      const classNames = classFiles.map(({ relativePath }) =>
        relativePath.slice(0, -'.class'.length).replaceAll('/', '.'),
      );
      await folder.file('classes').writeText(classNames.join('\n'));
      await folder.file('filters').writeText(this.filters.get().join('\n'));
      const classpath = [...(await existingPaths(this.classpath)), testRunner.jar];
      const { exitCode } = await this.fork(classpath, [testRunner.mainClass, folder.path]);
      return { run: await readTestRun(this.project.context.fileSystem, folder.file('events').path), exitCode };
    });
  }
}
