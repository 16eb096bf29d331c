import { dirname, join, sep } from 'node:path';
import type { FileSource, Project } from '@treadle/core';
import { literalPattern, patternsBelow } from '../support/paths.ts';
import type { TsConfig } from './tsconfig.ts';

const WILDCARD = /[*?]/;
const NEVER_BY_WILDCARD = ['**/{node_modules,bower_components,jspm_packages}'];

/**
 * The files that `files`, `include` and `exclude` select, as trees, so that a new file is noticed. They may hold a
 * few more than tsc takes, and never fewer. `outputs` are left out, unless a pattern starts inside one.
 */
export function includedSources(project: Project, config: TsConfig, outputs: readonly string[]): FileSource[] {
  const { file, files, options, exclude = [] } = config;
  const include = config.include ?? (files ? [] : [join(dirname(file), '**', '*')]);
  const code = `ts,tsx,mts,cts${(options.allowJs ?? options.checkJs) ? ',js,jsx,mjs,cjs' : ''}`;

  const trees = include.map((pattern) => {
    const steps = pattern.split(sep);
    const firstWildcard = steps.findIndex((step) => WILDCARD.test(step));
    const root = firstWildcard < 0 ? pattern : steps.slice(0, firstWildcard).join(sep) || sep;
    const rest = firstWildcard < 0 ? [] : steps.slice(firstWildcard);
    const glob = [...rest.map(globOfStep), ...(/[.*?]/.test(rest.at(-1) ?? '') ? [] : ['**'])].join('/');
    const excluded = [
      ...(rest.some((step) => /node_modules|bower_components|jspm_packages/.test(step)) ? [] : NEVER_BY_WILDCARD),
      ...(rest.some((step) => step.startsWith('.')) ? [] : ['*/**/.*/**', '.*/**']),
      ...patternsBelow(root, outputs),
      ...exclude.flatMap((other) => globBelow(root, other) ?? []),
    ];
    return project
      .fileTree(root, { include: glob, exclude: excluded })
      .matching({ include: `**/*.{${code}${pattern.endsWith('.json') ? ',json' : ''}}` });
  });
  // With the tsconfig among the sources, a listed file that is missing is tsc's error and not NO-SOURCE.
  return [trees, files?.length ? [file, ...files] : []];
}

/** What an absolute pattern of tsc's means inside `root`, if anything. */
function globBelow(root: string, pattern: string): string | undefined {
  const steps = pattern.split(sep);
  for (const folder of root.split(sep)) {
    if (steps[0] === '**' || steps.length === 0) break;
    if (steps[0] !== folder && steps[0] !== '*') return undefined;
    steps.shift();
  }
  return steps.map(globOfStep).join('/') || '**';
}

/** Only `*` and `?` are special to tsc. */
function globOfStep(step: string): string {
  return step.replace(/[^*?]+/g, literalPattern);
}
