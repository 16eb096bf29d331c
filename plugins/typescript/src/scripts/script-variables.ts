import type { Task } from '@treadle/core';

/** Makes inputs of the variables that the names and patterns stand for. As in Turborepo, `*` is any text and `!` excludes. */
export function declareVariables({ project, inputs }: Task, patterns: readonly string[]): void {
  const { providers, context } = project;
  const excluded = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => matcherOf(pattern.slice(1)));
  const counts = (name: string): boolean => !excluded.some((matcher) => matcher.test(name));

  for (const pattern of patterns.filter((one) => !one.startsWith('!'))) {
    if (pattern.includes('*')) {
      const matcher = matcherOf(pattern);
      const names = providers.of(() =>
        Object.keys(context.environment).filter((name) => matcher.test(name) && counts(name)),
      );
      inputs.property(
        `$${pattern}`,
        names.map((found) => found.sort().map((name) => [name, providers.env(name)])),
      );
    } else if (counts(pattern)) {
      inputs.property(`$${pattern}`, providers.env(pattern)).optional();
    }
  }
}

function matcherOf(pattern: string): RegExp {
  const source = pattern.replace(/\W/g, (character) => (character === '*' ? '.*' : `\\${character}`));
  return new RegExp(`^${source}$`, process.platform === 'win32' ? 'i' : '');
}
