// A program that is the treadle command, and also writes the build's events to the file that it was given open.
import { subscribe } from 'node:diagnostics_channel';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const EVENTS_FILE = 3;

subscribe('treadle:build-event', (event) => writeFileSync(EVENTS_FILE, `${JSON.stringify(event)}\n`));

// A test that has timed out or was killed must not leave its build running.
process.once('disconnect', () => process.emit('SIGTERM') || process.exit(1));
process.channel?.unref();

const require = createRequire(import.meta.url);
require(join(dirname(require.resolve('@treadle/cli/package.json')), 'bin', 'treadle.js'));
