// Writes the report of each built package's API into api/. With --check, fails if those there are out of date.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { publicPackages } from '../../scripts/packaging/workspace.js';
import { fail, root } from '../../scripts/run.js';
import { differences, writeReports } from './compare.js';
import { apiReports } from './report.js';

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
const folder = join(root, 'api');
const reports = apiReports(publicPackages(), join(root, 'node_modules', '@types'));

if (check) {
  const found = differences(reports, folder);
  const advice = "The API has changed. If that is meant, run 'npm run api', commit api/ and add a changeset.";
  if (found.length > 0) fail([...found, advice].join('\n\n'));
} else {
  writeReports(reports, folder);
}
console.log(`The ${reports.size} reports in api/ are up to date.`);
