import type { GlobCompiler } from '@treadle/core/host';
import picomatch from 'picomatch';

export function createGlobCompiler(): GlobCompiler {
  const compiled = new Map<string, (path: string) => boolean>();
  return (patterns) => {
    const key = patterns.join('\0');
    let matches = compiled.get(key);
    if (!matches) {
      // Names such as '(group)' and '!notes' are common in real trees, so only *, ?, [] and {} are special.
      const literal = patterns.map((pattern) => pattern.replace(/(?<!\\)[()|+]/g, '\\$&'));
      const options = { dot: true, nonegate: true, noextglob: true, windows: false, flags: 's' };
      const matcher = picomatch(literal, options);
      matches = (path) => matcher(path);
      compiled.set(key, matches);
    }
    return matches;
  };
}
