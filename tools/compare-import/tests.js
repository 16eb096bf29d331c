import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';

/** The tools name a test differently if it has parameters or a display name, so each class's outcomes are counted. */
export function compareTests(ours, theirs) {
  const found = outcomesIn(join(ours.build, 'test-results', 'test'));
  const wanted = outcomesIn(join(theirs.target, 'surefire-reports'));
  const describe = (tests = []) =>
    `${tests.length} run and ${tests.filter(({ hasFailed }) => hasFailed).length} failed`;
  const differences = [...new Set([...wanted.keys(), ...found.keys()])]
    .map((name) => [name, describe(found.get(name)), describe(wanted.get(name))])
    .filter(([, own, other]) => own !== other)
    .map(([name, own, other]) => ({ text: `${name} has ${own}, and with Maven ${other}` }));
  return { summary: `tests: ${describe([...wanted.values()].flat())}`, differences };
}

/** The tests that ran, by their outermost class. */
function outcomesIn(folder) {
  const tests = [];
  for (const name of existsSync(folder) ? readdirSync(folder).filter((one) => /^TEST-.*\.xml$/.test(one)) : []) {
    const parser = new SaxesParser();
    parser.on('opentag', ({ name: tag, attributes }) => {
      if (tag === 'testcase') tests.push({ className: attributes.classname.split('$')[0] });
      else if (tag === 'skipped') tests.pop();
      else if (tag === 'failure' || tag === 'error') tests.at(-1).hasFailed = true;
    });
    parser.write(readFileSync(join(folder, name), 'utf8')).close();
  }
  const byClass = new Map(tests.map(({ className }) => [className, []]));
  for (const test of tests) byClass.get(test.className).push(test);
  return byClass;
}
