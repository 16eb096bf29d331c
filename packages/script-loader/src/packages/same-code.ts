// The resolve hook loads this too, in a thread of its own, so it imports nothing of Treadle.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Whether two folders hold the same release of a Treadle package, unpatched. Only one of them may then be loaded, as
 * each would bring plugins and task classes of its own. `onRead` hears of each file of `copy` that decides it.
 */
export function isSameCode(copy: string, original: string, onRead: (path: string) => unknown = () => {}): boolean {
  const readBoth = (name: string): [Buffer, Buffer] => {
    onRead(join(copy, name));
    return [readFileSync(join(copy, name)), readFileSync(join(original, name))];
  };
  try {
    const [first, second] = readBoth('package.json').map((manifest) => JSON.parse(String(manifest)).version);
    if (first !== second) return false;
    const modules = readdirSync(join(original, 'dist'), { recursive: true, encoding: 'utf8' });
    return modules.every((name) => !name.endsWith('.js') || Buffer.compare(...readBoth(join('dist', name))) === 0);
  } catch {
    return false;
  }
}
