// A program that removes a folder once its standard input has closed, which it does however the tests end.
import { rmSync } from 'node:fs';

const folder = process.argv[2] as string;
process.stdin.resume().once('close', () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
