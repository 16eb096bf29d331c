import { homedir } from 'node:os';
import type { ScriptRuntime } from '@treadle/script-loader';
import { tryOutline } from '../../command/outline.ts';
import { locateOwnBuild } from '../../locate-build.ts';
import { candidatesFor } from './candidates.ts';

/**
 * Answers a shell's completion script. `line` ends at the cursor. `replaced` is the end of it that the shell will
 * replace, which bash cuts at ':' and '='. The first line of the answer is `files`, `folders` or `words`, and each
 * further one has a word, a tab and a description.
 */
export async function complete(runtime: ScriptRuntime, line = '', replaced?: string): Promise<string> {
  const [, ...words] = splitWords(line.replace(/^(\s*\w+=\S*\s)+/, ''));
  const current = words.pop() ?? '';
  const answer = await candidatesFor(words, current, async (folder = '.', properties) => {
    // Outside a build there are still the commands and flags.
    const place = await locateOwnBuild(runtime, folder.replace(/^~(?=\/|$)/, homedir)).catch(() => undefined);
    return place && tryOutline(runtime, place, { properties, offline: true });
  });
  if (typeof answer === 'string') return `${answer}\n`;

  const end = replaced === undefined ? current : (splitWords(replaced).at(-1) as string);
  const kept = current.endsWith(end) ? current.length - end.length : 0;
  const lines = [...answer]
    .filter(([word]) => word.startsWith(current) && !/\p{Cc}/u.test(word))
    .map(([word, description = '']) => `${word.slice(kept)}\t${description.replace(/\p{Cc}+/gu, ' ')}\n`);
  return `words\n${lines.join('')}`;
}

/** Takes quotes and backslashes off, and expands nothing. The last word is the one at the cursor, if need be empty. */
function splitWords(line: string): string[] {
  const words = [''];
  for (const [text, space, single, double, escaped] of line
    .trimStart()
    .matchAll(/(\s+)|'([^']*)'?|"((?:\\.|[^"])*)"?|\\(.?)|[^\s'"\\]+/gs)) {
    if (space) words.push('');
    else words[words.length - 1] += single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? text;
  }
  return words;
}
