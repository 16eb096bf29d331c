import { BuildError } from '@treadle/core';

/** Splits the text of `--args` at white space. Quotes group words; a backslash is an ordinary character. */
export function splitArguments(text: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ''))) {
    throw new BuildError({
      code: 'bad-option',
      message: 'A quote in --args is not closed.',
      hint: `To pass a quote itself, put it between quotes of the other kind, as in "it's".`,
    });
  }
  return (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quoted, '$1$2'));
}
