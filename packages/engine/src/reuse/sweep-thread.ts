import * as fs from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { createFileSystem } from '../host/file-system.ts';
import { helpSweep, type SweepJob } from './status-sweep.ts';

const fileSystem = createFileSystem(fs);
parentPort?.on('message', (job: SweepJob) => helpSweep(fileSystem, job));
