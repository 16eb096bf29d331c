import { closeSync } from 'node:fs';
import { DaemonFiles } from '../registry.ts';
import { Daemon } from './daemon.ts';

const [folder = '', name = '', root = ''] = process.argv.slice(2);
await new Daemon(new DaemonFiles(folder, name), root).listen();
// Tells the client that started this process to go ahead.
closeSync(3);
