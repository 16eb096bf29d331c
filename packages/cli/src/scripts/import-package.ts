import { pathToFileURL } from 'node:url';
import { tracedEnvironment } from '@treadle/engine';
import { declaresReads } from './direct-reads.ts';
import { distrustLoadedCode, probeVariable } from './loaded-code.ts';

type Exports = Record<string, unknown>;

const imported = new Map<string, Exports>();
let importsUnderWay = 0;
const realEnvironment = process.env;

/** A package's own start-up runs once in a process. What it does with the environment must not be lost on later builds. */
const environment = tracedEnvironment(realEnvironment, {
  onRead: (name, value) => importsUnderWay > 0 && probeVariable(name, value),
  onList: () => {},
  onWrite: () => importsUnderWay > 0 && distrustLoadedCode(),
});

/** Has Node load the entry of a package. */
export async function importPackage(file: string): Promise<Exports> {
  const known = imported.get(file);
  if (known) return known;
  const isWatched = !declaresReads(file);
  if (isWatched && importsUnderWay++ === 0) process.env = environment as NodeJS.ProcessEnv;
  try {
    const exports = { ...(await import(pathToFileURL(file).href)), __esModule: true };
    imported.set(file, exports);
    return exports;
  } catch (error) {
    distrustLoadedCode();
    throw error;
  } finally {
    if (isWatched && --importsUnderWay === 0) process.env = realEnvironment;
  }
}
