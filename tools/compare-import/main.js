// Imports a copy of a Maven project, builds it with both tools, and compares the jars, the class paths and the tests.
import { cpSync, existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, scratchDirectory } from '../../scripts/run.js';
import { compareClassPaths } from './class-paths.js';
import { compareJars } from './jars.js';
import { buildWithMaven } from './maven-side.js';
import { compareTests } from './tests.js';
import { buildWithTreadle } from './treadle-side.js';

const USAGE = 'Usage: npm run compare:import -- <folder> [--keep <new folder>] [-D<property for Maven>…]';
const { values, positionals } = parseArgs({
  options: { keep: { type: 'string' }, define: { type: 'string', short: 'D', multiple: true } },
  allowPositionals: true,
});
// npm runs its scripts in the repository's root.
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
if (positionals.length !== 1) fail(USAGE, 2);
const original = fromCaller(positionals[0]);
if (!existsSync(join(original, 'pom.xml'))) fail(`There is no pom.xml in '${original}'.`, 2);
if (values.keep && existsSync(fromCaller(values.keep))) fail(`'${values.keep}' exists already.`, 2);
const work = values.keep ? fromCaller(values.keep) : scratchDirectory();
mkdirSync(work, { recursive: true });

/** Each tool gets its own copy, so that neither can profit from what the other writes. */
function copyFor(tool) {
  const copy = join(realpathSync(work), tool, basename(original));
  const isOutput = (path) => basename(path) === 'target' && existsSync(join(dirname(path), 'pom.xml'));
  cpSync(realpathSync(original), copy, { recursive: true, verbatimSymlinks: true, filter: (path) => !isOutput(path) });
  return copy;
}

const treadle = buildWithTreadle(copyFor('treadle'));
const maven = buildWithMaven(copyFor('maven'), values.define ?? []);

let unexplained = 0;
for (const folder of new Set([...maven.modules.keys(), ...treadle.projects.keys()])) {
  const [theirs, ours] = [maven.modules.get(folder), treadle.projects.get(folder)];
  const results =
    theirs && ours
      ? [
          await compareJars(ours, theirs, treadle.leftOut),
          compareClassPaths(ours, theirs, treadle, maven),
          compareTests(ours, theirs),
        ]
      : [{ summary: 'not compared', differences: [{ text: `only ${ours ? 'Treadle' : 'Maven'} builds it` }] }];
  console.log(`${folder}: ${results.map(({ summary }) => summary).join(', ')}`);
  for (const { text, reason } of results.flatMap(({ differences }) => differences)) {
    console.log(`  ${reason ? `${text}: ${reason}` : `DIFFERS: ${text}`}`);
    if (!reason) unexplained++;
  }
}
if (unexplained > 0)
  fail(`\n${unexplained} ${unexplained === 1 ? 'difference has' : 'differences have'} no known reason.`);
console.log('\nThe builds agree, but for the differences that have a reason above.');
