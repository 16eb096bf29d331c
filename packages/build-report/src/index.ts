import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildEvent, type BuildRequest, errorMessage } from '@treadle/engine';
import { assembleReport } from './assemble-report.ts';
import { renderTrace } from './chrome-trace.ts';
import { Recording } from './recording.ts';
import { renderPage } from './render-page.ts';

/** What the report needs of the command that runs the build. */
export interface ReportOptions {
  /** The least important level that the console shows. */
  readonly level: 'quiet' | 'lifecycle' | 'info';
  readonly streams: Readonly<Record<'stdout' | 'stderr', { write(text: string): unknown }>>;
  /** The file names of build scripts, which stay readable even if a variable holds a part of one. */
  readonly scriptNames: readonly string[];
  /** Writes a file so that no reader sees half of it. */
  replaceFile(file: string, content: string): void;
}

/** The listener behind `--report`. It writes the page and the trace when the build is over. */
export class BuildReport {
  readonly #recording: Recording;
  /** As it was at the start: an action may change it. */
  readonly #environment: [string, string | undefined][];

  constructor(
    private readonly request: BuildRequest,
    private readonly options: ReportOptions,
  ) {
    this.#recording = new Recording(options.level === 'info');
    this.#environment = Object.entries(request.environment);
  }

  handle(event: BuildEvent): void {
    this.#recording.handle(event);
    if (event.type === 'build-finished') this.#write();
  }

  /** A report that cannot be written does not change how the build has ended. */
  #write(): void {
    const { rootDirectory, homeDirectory, taskArguments, environment, options, watch, secrets } = this.request;
    const { level, streams, scriptNames, replaceFile } = this.options;
    const folder = join(rootDirectory, 'build', 'reports', 'build');
    const page = join(folder, 'index.html');
    try {
      const build = {
        rootDirectory,
        homeDirectory,
        taskArguments,
        environment: [...this.#environment, ...Object.entries(environment)],
        properties: options.properties ?? {},
        read: secrets ?? [],
      };
      const data = assembleReport(this.#recording, build, scriptNames);
      watch?.noteWritten(folder);
      replaceFile(page, renderPage(data));
      replaceFile(join(folder, 'trace.json'), renderTrace(data));
      // A script may be reading what a quiet build prints.
      streams[level === 'quiet' ? 'stderr' : 'stdout'].write(`\nBuild report: ${pathToFileURL(page).href}\n`);
    } catch (error) {
      streams.stderr.write(
        `\nThe build report was not written: ${errorMessage(error)}\n  Check that '${folder}' can be a folder that you may write to.\n`,
      );
    }
  }
}
