import { pathToFileURL } from 'node:url';
import {
  BuildError,
  CacheableTask,
  DefaultTask,
  Input,
  InputFile,
  Internal,
  Optional,
  OutputFile,
  type Property,
  type RegularFileProperty,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import type { Counter } from '../pages/data.ts';

/** Fails if the coverage in a report of JaCoCo is below a minimum. */
@CacheableTask
export class CoverageCheck extends DefaultTask {
  @SkipWhenEmpty @InputFile readonly xmlFile!: RegularFileProperty;
  /** From 0 to 1. Default: `coverage.minimumLines`. */
  @Optional @Input readonly minimumLines!: Property<number>;
  /** From 0 to 1. Default: `coverage.minimumBranches`. */
  @Optional @Input readonly minimumBranches!: Property<number>;
  /** The page that a failure links to. */
  @Internal readonly pageFile = this.project.objects.fileProperty();
  /** The figures that were judged. Default: `build/reports/coverage/check.txt`. */
  @OutputFile readonly resultFile!: RegularFileProperty;

  @TaskAction
  protected async check(): Promise<void> {
    const { countersOf, readReport } = await import('./jacoco-xml.ts');
    const file = this.xmlFile.get();
    const { lines, branches, instructions } = countersOf(readReport(await file.readText(), file.path).root);
    if (lines.total === 0 && instructions.total > 0 && this.minimumLines.orUndefined()) {
      throw new BuildError({
        code: 'low-coverage',
        message: 'The coverage of lines is unknown, because the classes have no line numbers.',
        hint: "Remove '-g:none' from the compiler's arguments.",
      });
    }
    const verdicts = [
      judge('lines', lines, 'minimumLines', this.minimumLines.orUndefined()),
      judge('branches', branches, 'minimumBranches', this.minimumBranches.orUndefined()),
    ];
    await this.resultFile.get().writeText(verdicts.map(({ text }) => `${text}\n`).join(''));
    const shortfalls = verdicts.filter(({ isLow }) => isLow);
    if (shortfalls.length === 0) return;
    throw new BuildError({
      code: 'low-coverage',
      message: shortfalls.map(({ text }) => text).join(' '),
      hint: this.pageFile.map(({ path }) => `What they miss is shown in ${pathToFileURL(path).href}`).orUndefined(),
    });
  }
}

function judge(
  what: string,
  { covered, total }: Counter,
  setting: string,
  minimum: number | undefined,
): { text: string; isLow: boolean } {
  if (minimum !== undefined && !(typeof minimum === 'number' && minimum >= 0 && minimum <= 1)) {
    throw new BuildError({
      code: 'bad-minimum',
      message: `coverage.${setting} must be a number from 0 to 1, but is ${typeof minimum === 'string' ? `'${minimum}'` : minimum}.`,
      hint: 'Write 0.8 for 80%.',
    });
  }
  if (total === 0) return { text: `There are no ${what} to cover.`, isLow: false };
  const isLow = minimum !== undefined && covered / total < minimum;
  // Rounded down, so that a shortfall never looks like the minimum.
  const figure = `The tests cover ${Math.floor((covered * 1000) / total) / 10}% of the ${what} (${covered} of ${total})`;
  const limit =
    minimum === undefined ? '' : `, ${isLow ? 'but' : 'and'} the minimum is ${Number((minimum * 100).toFixed(6))}%`;
  return { text: `${figure}${limit}.`, isLow };
}
