import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { knownSecrets } from '@treadle/core/host';
import { type BuildEvent, type BuildRequest, errorMessage } from '@treadle/engine';
import type { ConsoleOptions } from '../console/plain-console.ts';
import type { Streams } from '../console/streams.ts';
import { replaceFile } from '../files.ts';
import { assembleReport } from './assemble-report.ts';
import { renderTrace } from './chrome-trace.ts';
import { Recording } from './recording.ts';
import { renderPage } from './render-page.ts';

/** The listener behind `--report`. It writes the page and the trace when the build is over. */
export class BuildReport {
  readonly #recording: Recording;
  /** As it was at the start: an action may change it. */
  readonly #environment: [string, string | undefined][];

  constructor(
    private readonly request: BuildRequest,
    private readonly level: ConsoleOptions['level'],
    private readonly streams: Streams,
  ) {
    this.#recording = new Recording(level === 'info');
    this.#environment = Object.entries(request.environment);
  }

  handle(event: BuildEvent): void {
    this.#recording.handle(event);
    if (event.type === 'build-finished') this.#write();
  }

  /** A report that cannot be written does not change how the build has ended. */
  #write(): void {
    const { rootDirectory, homeDirectory, taskArguments, environment, options, watch } = this.request;
    const folder = join(rootDirectory, 'build', 'reports', 'build');
    const page = join(folder, 'index.html');
    try {
      const data = assembleReport(this.#recording, {
        rootDirectory,
        homeDirectory,
        taskArguments,
        environment: [...this.#environment, ...Object.entries(environment)],
        properties: options.properties ?? {},
        read: knownSecrets(),
      });
      watch?.noteWritten(folder);
      replaceFile(page, renderPage(data));
      replaceFile(join(folder, 'trace.json'), renderTrace(data));
      // A script may be reading what a quiet build prints.
      this.streams[this.level === 'quiet' ? 'stderr' : 'stdout'].write(`\nBuild report: ${pathToFileURL(page).href}\n`);
    } catch (error) {
      this.streams.stderr.write(
        `\nThe build report was not written: ${errorMessage(error)}\n  Check that '${folder}' can be a folder that you may write to.\n`,
      );
    }
  }
}
