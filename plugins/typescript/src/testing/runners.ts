import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ExecOptions } from '@treadle/core';
import { nodeCommand, requireInstalled } from '../npm/installed.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { foldersUp } from '../support/paths.ts';

export interface TestRequest {
  /** The files to run, or `undefined` to let the runner choose. */
  readonly files: readonly string[] | undefined;
  readonly args: readonly string[];
  readonly hasScript: boolean;
  readonly resultsFile: string;
}

type Launch = Pick<ExecOptions, 'command' | 'args' | 'workingDirectory'>;

const VITEST_REPORTERS = ['./in-runner/vitest-reporter.js', './in-runner/vitest-results.js'];
const VITEST_CONFIGS = ['vitest.config', 'vite.config'].flatMap((stem) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${stem}.${extension}`),
);

export function launchVitest(owner: LocalPackage, { files, args, hasScript, resultsFile }: TestRequest): Launch {
  const { directory, workspace, read } = owner;
  const vitest = nodeCommand(requireInstalled(owner, 'vitest'), 'vitest');
  // The paths in a config that the workspace shares start at its own folder, so Vitest is run there, for this package.
  const config = foldersUp(directory, workspace.root)
    .flatMap((folder) => VITEST_CONFIGS.map((name) => join(folder, name)))
    .find((file) => !hasScript && read(file) !== undefined);
  const workingDirectory = config ? dirname(config) : directory;
  return {
    command: vitest.command,
    args: [
      ...[...vitest.args, 'run', ...(files ?? (workingDirectory === directory ? [] : [directory + sep])), ...args],
      ...['--reporter=default', '--reporter=junit', `--outputFile.junit=${resultsFile}`],
      ...VITEST_REPORTERS.map((name) => `--reporter=${fileURLToPath(new URL(name, import.meta.url))}`),
      ...(hasScript && !files ? [] : ['--passWithNoTests']),
    ],
    workingDirectory,
  };
}

export function launchNode({ files = [], args, resultsFile }: TestRequest): Launch {
  return {
    command: process.execPath,
    args: [
      ...['--import', import.meta.resolve('tsx'), '--import', import.meta.resolve('./in-runner/node-recorder.js')],
      ...['--enable-source-maps', '--test', '--test-reporter=spec', '--test-reporter-destination=stdout'],
      ...[
        `--test-reporter=${import.meta.resolve('./in-runner/node-reporter.js')}`,
        '--test-reporter-destination=stderr',
      ],
      ...['--test-reporter=junit', `--test-reporter-destination=${resultsFile}`, ...args, ...files],
    ],
  };
}
