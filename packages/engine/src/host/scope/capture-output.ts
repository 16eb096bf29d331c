import { Console } from 'node:console';
import { Writable } from 'node:stream';
import type { LogLevel } from '@treadle/core';
import { currentScope } from './task-scope.ts';

const CONSOLE_LEVELS = { log: 'quiet', info: 'quiet', debug: 'info', warn: 'warn', error: 'error' } as const;

let users = 0;
let restorers: (() => void)[] = [];

/** Turns what scripts and actions print into the output of their scope, until the returned function is called. */
export function captureOutput(): () => void {
  if (users++ === 0) {
    restorers = [captureStream(process.stdout, 'quiet'), captureStream(process.stderr, 'error'), ...captureConsole()];
  }
  return () => {
    if (--users === 0) for (const restore of restorers) restore();
  };
}

function captureStream(stream: NodeJS.WriteStream, level: LogLevel): () => void {
  const original = stream.write;
  stream.write = function (this: NodeJS.WriteStream, chunk: string | Uint8Array, ...rest: unknown[]): boolean {
    const scope = currentScope();
    if (!scope) return Reflect.apply(original, this, [chunk, ...rest]);
    scope.write(level, typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
    const callback = rest.at(-1);
    if (typeof callback === 'function') process.nextTick(callback);
    return true;
  };
  return () => {
    stream.write = original;
  };
}

/** The streams alone cannot tell a warning from an error, and a test runner's console does not use them. */
function captureConsole(): (() => void)[] {
  const target = globalThis.console;
  return Object.entries(CONSOLE_LEVELS).map(([name, level]) => {
    const method = name as keyof typeof CONSOLE_LEVELS;
    const original = target[method];
    const sink = new Writable({
      write(chunk, _encoding, done) {
        currentScope()?.write(level, chunk.toString());
        done();
      },
    });
    const scoped = new Console(sink);
    target[method] = (...parts: unknown[]) => (currentScope() ? scoped.log(...parts) : original.apply(target, parts));
    return () => {
      target[method] = original;
    };
  });
}
