// Compiles the package in the current folder. tsc never removes the output of a deleted source, so dist goes first.
import { rmSync } from 'node:fs';
import { runTool } from './run.js';

rmSync('dist', { recursive: true, force: true });
runTool('typescript', 'tsc', [], { cwd: process.cwd() });
