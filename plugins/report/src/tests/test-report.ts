import {
  CacheableTask,
  DefaultTask,
  type FileCollection,
  type FileSource,
  Input,
  InputFiles,
  OutputFile,
  type Project,
  type RegularFileProperty,
  TaskAction,
} from '@treadle/core';
import type { TestTask } from '@treadle/plugin-base';
import { eachEntryOf, entriesOf, hasTakenPart } from '../inventory/covered-entries.ts';
import type { TestTaskResult } from '../pages/data.ts';
import { writePage } from '../pages/write-page.ts';
import { redactor, secretsAmong } from '../text/redact.ts';

/** Writes one page about the test tasks that have ended in this build, with the failures first. */
@CacheableTask
export class TestReport extends DefaultTask {
  /** Default: the project's name. */
  @Input readonly title = this.project.objects.property<string>().convention(this.project.name);
  /** Default: `build/reports/tests/index.html`. */
  @OutputFile readonly reportFile!: RegularFileProperty;

  readonly #tests: TestTask[] = [];

  constructor() {
    super();
    eachEntryOf(this.project, ({ tests }) => tests?.all.configureEach((test) => this.#tests.push(test)));
  }

  /** By path. Whether a task that passed was up to date is left out, as that would keep this one from being so. */
  @Input
  protected get states(): Record<string, TestTaskResult['state']> {
    const states = new Map<string, TestTaskResult['state']>(
      usualTestsOf(this.project).map((path) => [path, 'not-run']),
    );
    for (const test of this.#tests.filter(hasTakenPart)) {
      if (test.outcome === 'no-source') states.delete(test.path);
      else states.set(test.path, test.outcome === 'failed' ? 'failed' : 'passed');
    }
    return Object.fromEntries([...states].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  @InputFiles
  protected get results(): FileSource {
    return () => [...this.#finished().values()].map((test) => this.#resultsOf(test));
  }

  @TaskAction
  protected async write(): Promise<void> {
    const { readResults } = await import('./read-results.ts');
    const { rootDirectory, environment } = this.project.context;
    const finished = this.#finished();
    const tasks: TestTaskResult[] = [];
    for (const [path, state] of Object.entries(this.states)) {
      const test = finished.get(path);
      const properties = secretsAmong(test?.systemProperties?.orUndefined() ?? {});
      const redact = redactor(rootDirectory, environment, test?.environment?.orUndefined() ?? {}, properties);
      tasks.push({ path, state, ...(await readResults(test ? await this.#resultsOf(test).files() : [], redact)) });
    }
    await writePage(this, this.reportFile.get(), 'tests', { title: this.title.get(), tasks });
  }

  #finished(): Map<string, TestTask> {
    const tests = new Map(this.#tests.filter(hasTakenPart).map((test) => [test.path, test]));
    const paths = Object.keys(this.states).filter((path) => tests.has(path));
    return new Map(paths.map((path) => [path, tests.get(path) as TestTask]));
  }

  /** By its path, as the property would make this task depend on the test. */
  #resultsOf(test: TestTask): FileCollection {
    return this.project.fileTree(test.resultsDirectory.get().path, { include: '**/*.xml' });
  }
}

/** The paths of the test tasks that `check` runs. */
export function usualTestsOf(project: Project): string[] {
  return entriesOf(project).flatMap(({ projectPath, tests }) =>
    tests ? `${projectPath === ':' ? '' : projectPath}:${tests.usual}` : [],
  );
}
