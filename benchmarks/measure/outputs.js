import { createHash } from 'node:crypto';
import { readZip } from '../system/zip.js';

/** @typedef {Map<string, string>} Digests The hash of each thing that a build made, by its name. */

/** @param {Buffer} content */
export const digest = (content) => createHash('sha256').update(content).digest('hex');

/**
 * Manifests, order and times differ between tools, so only the class files count.
 *
 * @param {string} project
 * @param {Buffer} jar
 * @returns {[string, string][]}
 */
export function classDigests(project, jar) {
  return readZip(jar)
    .filter(({ name }) => name.endsWith('.class'))
    .map(({ name, read }) => [`${project}: ${name}`, digest(read())]);
}

/**
 * @param {Digests} expected
 * @param {Digests} actual
 * @returns {string[]} One line for each difference.
 */
export function differences(expected, actual) {
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((name) => {
    if (!actual.has(name)) return [`${name} is missing`];
    if (!expected.has(name)) return [`${name} is extra`];
    return expected.get(name) === actual.get(name) ? [] : [`${name} differs`];
  });
}
