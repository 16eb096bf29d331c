import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Each run starts with nothing downloaded. Its tests share the downloads, and nothing else.
export default function setup(project) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'treadle-tests-')));
  mkdirSync(join(scratch, 'maven'));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
