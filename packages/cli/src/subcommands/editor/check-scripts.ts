import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { BuildError, isWithin, type Problem, type SourceLocation } from '@treadle/core';
import { nearestWith, SETTINGS_FILE } from '@treadle/script-loader';
import { EXIT_CODES } from '../../command/exit-codes.ts';
import type { Invocation } from '../../command/invocation.ts';
import { tryOutline } from '../../command/outline.ts';
import { renderProblem } from '../../console/render-problem.ts';
import { CLI_DIRECTORY } from '../../installation/cli-package.ts';
import { locateOwnBuild } from '../../locate-build.ts';
import { GENERATED_CONFIG, useOfScriptConfig, writeScriptConfig } from '../../script-config.ts';

/** A line of tsc's, with the indented ones that explain it. */
const DIAGNOSTIC = /^(?:(.+?)\((\d+),(\d+)\): )?error (TS\d+): (.*)((?:\n +.*)*)/gm;

export async function run({ commandLine, runtime }: Invocation): Promise<number> {
  const place = await locateOwnBuild(runtime, commandLine.projectDirectory);
  const root = place.rootDirectory;
  writeScriptConfig(runtime.packages, root);
  // Plugins write their types while the scripts run.
  const isConfigured = (await tryOutline(runtime, place, commandLine.options)) !== undefined;

  const config = useOfScriptConfig(root) === 'extends' ? 'tsconfig.json' : GENERATED_CONFIG;
  const typescript = runtime.packages.find('typescript', CLI_DIRECTORY) as string;
  const problems = typeCheck(typescript, root, config).filter(
    ({ location }) => !location || !isOfNestedBuild(location.file, root),
  );
  for (const problem of problems) process.stderr.write(`${renderProblem(problem)}\n`);
  const { length } = problems;
  if (length > 0) console.error(`The scripts have ${length} type ${length === 1 ? 'error' : 'errors'}.`);
  else if (!isConfigured)
    console.error("The scripts have no type errors, but fail when run. 'treadle help' shows why.");
  else if (commandLine.console.level !== 'quiet') console.log('The scripts have no type errors.');
  return length === 0 && isConfigured ? EXIT_CODES.success : EXIT_CODES.failure;
}

function typeCheck(typescript: string, root: string, config: string): Problem<SourceLocation>[] {
  const tsc = join(typescript, JSON.parse(readFileSync(join(typescript, 'package.json'), 'utf8')).bin.tsc);
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [tsc, '--project', config, '--noEmit', '--pretty', 'false'],
    { cwd: root, encoding: 'utf8', maxBuffer: Infinity, windowsHide: true },
  );
  const problems = [...(stdout ?? '').replaceAll('\r\n', '\n').matchAll(DIAGNOSTIC)].map(
    ([, file, line, column, code = '', message, detail]) => ({
      code,
      message: `${message} (${code})`,
      detail: detail?.replace(/^\n/, '').replace(/^ {2}/gm, ''),
      location: file ? { file: resolve(root, file), line: Number(line), column: Number(column) } : undefined,
    }),
  );
  if (status === 0 || problems.length > 0) return problems;
  throw new BuildError({
    code: 'tsc-failed',
    message: 'TypeScript could not check the scripts.',
    detail: error?.message ?? (stderr || stdout),
    hint: 'Install Treadle again, with its optional dependencies.',
  });
}

/** A folder with settings of its own is another build, with another buildSrc. */
function isOfNestedBuild(file: string, root: string): boolean {
  const owner = nearestWith(SETTINGS_FILE, dirname(file));
  return owner !== undefined && owner !== root && isWithin(root, owner);
}
