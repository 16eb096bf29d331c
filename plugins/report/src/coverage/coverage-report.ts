import {
  BuildError,
  CacheableTask,
  Classpath,
  DefaultTask,
  type FileCollection,
  type FileSource,
  Input,
  InputFiles,
  OutputFile,
  type Project,
  type RegularFileProperty,
  SkipWhenEmpty,
  type Task,
  TaskAction,
} from '@treadle/core';
import { hasTakenPart } from '../inventory/covered-entries.ts';
import { writePage } from '../pages/write-page.ts';
import { executionDataOf, type MeasuredProject } from './measured-project.ts';

/** Has JaCoCo work out what the tests have reached of the main Java classes, and writes that as a page and as XML. */
@CacheableTask
export class CoverageReport extends DefaultTask {
  /** Default: the project's name. */
  @Input readonly title = this.project.objects.property<string>().convention(this.project.name);
  /** Default: `coverage.excludes`. */
  @Input readonly excludes = this.project.objects.listProperty<string>();
  /** Default: `coverage.testTasks`. It can only narrow those, as no others are measured. */
  @Input readonly testTasks = this.project.objects.listProperty<string>();
  /** Default: `build/reports/coverage/index.html`. */
  @OutputFile readonly reportFile!: RegularFileProperty;
  /** In JaCoCo's format. Default: `build/reports/coverage/jacoco.xml`. */
  @OutputFile readonly xmlFile!: RegularFileProperty;

  readonly #projects = measuredBy(this.project);

  constructor() {
    super();
    this.dependsOn(this.project.providers.of(() => this.#tests()));
    this.onlyIf(() => this.#tests().some(hasTakenPart), 'a Java test task has been measured in this build');
  }

  @SkipWhenEmpty
  @InputFiles
  protected get classes(): FileSource {
    return this.#projects.map((measured) => this.#classesOf(measured));
  }

  @InputFiles
  protected get sources(): FileSource {
    return this.#projects.map(({ entry }) => entry.sources);
  }

  @Input
  protected get sourceEncodings(): Record<string, string> {
    return Object.fromEntries(this.#projects.map(({ entry }) => [entry.projectPath, entry.sourceEncoding.get()]));
  }

  @InputFiles
  protected get executionData(): FileSource {
    return () => this.#tests().filter(hasTakenPart).map(executionDataOf);
  }

  @Classpath
  protected get jacoco(): FileSource {
    return this.#projects[0]?.cli ?? [];
  }

  @TaskAction
  protected async write(): Promise<void> {
    const [{ analyse }, { coveragePageOf }, { mergeReports }] = await Promise.all([
      import('./analyse.ts'),
      import('./coverage-page.ts'),
      import('./jacoco-xml.ts'),
    ]);
    const [title, xmlFile] = [this.title.get(), this.xmlFile.get()];
    const subjects = [];
    for (const measured of this.#projects) {
      const entries = await this.#classesOf(measured).entries();
      subjects.push({ entry: measured.entry, classFiles: entries.filter(({ status }) => status.kind === 'file') });
    }
    const data = await this.project.files(this.executionData).entries();
    const analyses = await analyse(this.#projects[0] as MeasuredProject, subjects, data, xmlFile);
    await xmlFile.writeText(mergeReports(title, analyses));
    await writePage(this, this.reportFile.get(), 'coverage', await coveragePageOf(this.project, title, analyses));
  }

  #classesOf({ entry }: MeasuredProject): FileCollection {
    return entry.classes.matching({
      include: '**/*.class',
      exclude: ['**/{module,package}-info.class', ...this.excludes.get()],
    });
  }

  #tests(): Task[] {
    return this.testTasks.get().flatMap((name) => {
      const tests = this.#projects.flatMap(({ entry }) => entry.tests.named(name) ?? []);
      if (tests.length > 0 || this.#projects.length === 0) return tests;
      throw new BuildError({
        code: 'unknown-task',
        message: `coverage.testTasks names '${name}', but no Java project that '${this.path}' covers has such a task.`,
        hint: "Give the names of Test tasks without a project's path, such as 'integrationTest'.",
      });
    });
  }
}

/** The Java projects that this project's report covers. The list grows while the scripts run. */
export function measuredBy(project: Project): MeasuredProject[] {
  return project.service<MeasuredProject[]>({ id: `treadle.coverage-report ${project.path}`, create: () => [] });
}
