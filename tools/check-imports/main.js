// Fails if imports form a cycle or cross a boundary. Given the folders of packages, it reports only what concerns those.
import { parseArgs } from 'node:util';
import { fail, root } from '../../scripts/run.js';
import { checkImports } from './check.js';

const folders = parseArgs({ allowPositionals: true }).positionals;
try {
  const violations = checkImports(root, folders);
  if (violations.length > 0) fail([...violations, `Import rules broken: ${violations.length}.`].join('\n\n'));
  console.log('Imports point one way, and plugins use only what is public.');
} catch (error) {
  fail(error.message, 2);
}
