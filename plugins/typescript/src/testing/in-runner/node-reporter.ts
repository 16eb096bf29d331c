import { setMaxListeners } from 'node:events';
import { isAbsolute } from 'node:path';
import type { TestEvent } from 'node:test/reporters';
import { fileURLToPath } from 'node:url';
import type { SourceLocation } from '@treadle/core';
import { formatResult, ownFrame } from './test-results.ts';

const FRAME = /^\s+at (?:async )?(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/gm;
/** These only repeat that another test has failed. */
const PASSED_ON = ['subtestsFailed'];

// Node warns of a leak once there is a third reporter. This is the runner's own process, and no test's.
setMaxListeners(20);

/** A reporter for `node --test` that tells the build of each result. */
export default async function* report(events: AsyncIterable<TestEvent>): AsyncGenerator<string> {
  const names: string[] = [];
  for await (const event of events) {
    if (event.type === 'test:start') names.splice(event.data.nesting, Infinity, event.data.name);
    if (event.type !== 'test:pass' && event.type !== 'test:fail') continue;
    const { name, nesting, file = '', skip, todo, details } = event.data;
    const error = event.type === 'test:fail' && !todo ? event.data.details.error : undefined;
    const isOwnFailure = error !== undefined && !PASSED_ON.includes(Reflect.get(error, 'failureType'));
    if (details.type === 'suite' && !isOwnFailure) continue;
    const cause: unknown = error?.cause ?? error;
    const suite = pathOf(file);
    yield formatResult({
      suite,
      name: [...names.slice(0, nesting), name].join(' > '),
      outcome: error ? 'failed' : skip || todo ? 'skipped' : 'passed',
      durationMs: details.duration_ms,
      message: error && describe(cause),
      location: error && (ownFrame(framesOf(cause)) ?? (suite ? { file: suite } : undefined)),
    });
  }
}

function describe(cause: unknown): string {
  const { name, message } = Object(cause);
  return typeof message === 'string' ? [name, message].filter(Boolean).join(': ') : String(cause);
}

function framesOf(error: unknown): SourceLocation[] {
  return [...String(Object(error).stack).matchAll(FRAME)].flatMap((match) => {
    const [where, line, column] = match.slice(1).filter(Boolean) as [string, string, string];
    const file = pathOf(where);
    return isAbsolute(file) ? { file, line: Number(line), column: Number(column) } : [];
  });
}

function pathOf(place: string): string {
  return place.startsWith('file:') ? fileURLToPath(place) : place;
}
