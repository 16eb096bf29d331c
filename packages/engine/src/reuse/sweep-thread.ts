import * as fs from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { createFileSystem } from '../host/file-system.ts';
import { SweepHelper, type SweepJob } from './status-sweep.ts';

const helper = new SweepHelper(createFileSystem(fs));
parentPort?.on('message', (job: SweepJob) => helper.help(job));
