import * as fs from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { createFileSystem } from '../../system/file-system.ts';
import { CheckHelper, type CheckJob } from './status-check.ts';

const helper = new CheckHelper(createFileSystem(fs));
parentPort?.on('message', (job: CheckJob) => helper.help(job));
