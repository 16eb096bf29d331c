import { fileURLToPath } from 'node:url';
import { run } from '../system/commands.js';
import { remove } from '../system/files.js';
import { java } from '../system/jdk.js';

const WARM_JAVAC = fileURLToPath(new URL('WarmJavac.java', import.meta.url));

/**
 * The least time that a case could take, in milliseconds for each run.
 *
 * @param {import('../cases.js').Case} benchmarkCase
 * @param {{ sources: string, scratch: string }} folders
 * @returns {AsyncGenerator<void, number[]>} It pauses where the tools may have their turn.
 */
export async function* measureFloor({ build, floor, warmUps, runs }, folders) {
  // The daemons come to a clean build with an earlier one behind them.
  const calls = warmUps + 1 + runs;
  const samples = floor === 'node' ? yield* startNode(calls) : await callJavac(calls, build, folders);
  return samples.slice(-runs);
}

async function* startNode(calls) {
  const samples = [];
  while (samples.length < calls) {
    samples.push((await run([process.execPath, '-e', '0'])).milliseconds);
    yield;
  }
  return samples;
}

async function callJavac(calls, { javaVersion }, { sources, scratch }) {
  const level = javaVersion ? ['-source', `${javaVersion}`, '-target', `${javaVersion}`] : [];
  const args = [sources, scratch, String(calls), '-g', '-proc:none', ...level];
  try {
    // Of the JDK's collectors, this one gives the most throughput.
    const { output } = await run([java, '-XX:+UseParallelGC', WARM_JAVAC, ...args]);
    return [...output.matchAll(/^nanoseconds (\d+)/gm)].map(([, nanoseconds]) => Number(nanoseconds) / 1e6);
  } finally {
    remove(scratch);
  }
}
