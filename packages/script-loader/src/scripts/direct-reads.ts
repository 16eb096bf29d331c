import type { SourceTools } from '@treadle/engine';

// A script may use all of Node. Once it uses something whose answer Treadle cannot check later, such as node:fs or the
// clock, nothing of that build is reused.

/** The name under which compiled code finds the globals that look outward. */
export const GLOBALS = '__globals';

const OUTWARD_GLOBALS = `Date Temporal Intl performance crypto process global globalThis navigator localStorage fetch
  WebSocket EventSource setTimeout setInterval setImmediate`.split(/\s+/);
const SELF_CONTAINED_BUILTIN = /^(node:)?(assert|buffer|events|path|querystring|stream|string_decoder|url|util|zlib)\b/;

/** For the compiler: what each use of such a global is turned into. */
export const REDIRECTS: Readonly<Record<string, string>> = Object.fromEntries(
  [...OUTWARD_GLOBALS, 'Math.random', 'process.env', 'process.platform', 'process.arch'].map((name) => [
    name,
    `${GLOBALS}.${name.replace(/.*\./, '')}`,
  ]),
);

/** Notices the scripts of one build reading past Treadle. */
export class DirectReads {
  constructor(private readonly tools: SourceTools) {}

  globalsFor(file: string): object {
    const checkable = { env: this.tools.environment, platform: process.platform, arch: process.arch };
    const ownerOf = (name: string | symbol): object => (name === 'random' ? Math : globalThis);
    return new Proxy(checkable, {
      get: (_, name: string) => {
        if (name in checkable) return Reflect.get(checkable, name);
        this.note(file, name === 'random' ? 'Math.random' : name);
        return Reflect.get(ownerOf(name), name);
      },
      set: (_, name: string, value) => {
        this.note(file, name);
        return Reflect.set(name in checkable ? process : ownerOf(name), name, value);
      },
    });
  }

  ofBuiltin(exports: object, specifier: string, file: string): object {
    return SELF_CONTAINED_BUILTIN.test(specifier) ? exports : this.watched(exports, specifier, file);
  }

  note(file: string, what: string): void {
    const record = this.tools.record();
    if (record && !record.unverifiable) record.markUnverifiable(`'${file}' uses ${what}`);
  }

  /** Importing is no use yet: most scripts import node:fs for their actions only. */
  watched<T extends object>(exports: T, specifier: string, file: string): T {
    return new Proxy(exports, {
      get: (target, name) => {
        if (name !== '__esModule') this.note(file, `'${specifier}'`);
        return Reflect.get(target, name);
      },
      set: (target, name, value) => {
        this.note(file, `'${specifier}'`);
        return Reflect.set(target, name, value);
      },
      apply: (target, self, args) => {
        this.note(file, `'${specifier}'`);
        return Reflect.apply(target as () => unknown, self, args);
      },
    });
  }
}
