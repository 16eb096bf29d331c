import { requiredPackages } from '../npm/manifest.ts';
import type { LocalPackage } from '../packages/local-package.ts';

export type TestRunner = 'vitest' | 'node' | 'script';

/** How a package is tested, going by its manifest. */
export interface TestSetup {
  readonly runner: TestRunner;
  readonly hasScript: boolean;
  /** What the script gives the runner, which is then started directly. */
  readonly args: readonly string[];
  /** The files, folders and globs that the script gives `node --test`. */
  readonly paths: readonly string[];
}

const WORD = /"([^"$`\\]*)"(?=\s|$)|'([^']*)'(?=\s|$)|(\S+)/g;
const SHELL_SYNTAX = /[&|;<>$`\\"'()%#]/;
const LOADS_TSX = /--(?:import|loader|require)[= ]tsx\S*/g;
const NODE_FLAG_WITHOUT_VALUE =
  /^--(test|test-only|test-force-exit|no-[\w-]+|enable-source-maps|expose-gc|experimental-(?!loader)[\w-]+|(?!test-reporter|watch)[\w-]+=.*)$/;

/** A script that does more than start Vitest or `node --test` is run as it is. */
export function testSetupOf({ manifest, workspace }: LocalPackage): TestSetup {
  const { test = '', pretest, posttest } = manifest.scripts ?? {};
  if (!test || test.includes('no test specified')) {
    const hasVitest = [manifest, workspace.manifest].some((one) => 'vitest' in requiredPackages(one));
    return { runner: hasVitest ? 'vitest' : 'node', hasScript: false, args: [], paths: [] };
  }
  const asScript: TestSetup = { runner: 'script', hasScript: true, args: [], paths: [] };
  const matches = [...test.replace(LOADS_TSX, '').matchAll(WORD)];
  if (pretest || posttest || matches.some(([, , , bare]) => bare && SHELL_SYNTAX.test(bare))) return asScript;

  const [command, ...words] = matches.map(([, double, single, bare]) => (double ?? single ?? bare) as string);
  if (command === 'vitest') {
    const args = words.slice(['run', 'watch', 'dev'].includes(words[0] as string) ? 1 : 0);
    // The shell would expand a glob.
    if (matches.some(([, , , bare]) => bare?.includes('*'))) return asScript;
    return { ...asScript, runner: 'vitest', args: args.filter((word) => !['--run', '--watch', '-w'].includes(word)) };
  }
  const flags = words.filter((word) => word.startsWith('-'));
  const isNode = ['node', 'tsx'].includes(command as string) && flags.includes('--test');
  if (!isNode || !flags.every((flag) => NODE_FLAG_WITHOUT_VALUE.test(flag))) return asScript;
  const args = flags.filter((flag) => !/^--(test|experimental-(strip|transform)-types)$/.test(flag));
  return { runner: 'node', hasScript: true, args, paths: words.filter((word) => !word.startsWith('-')) };
}
