import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { BuildError } from '@treadle/core';

const JARS = new URL('../../jars/', import.meta.url);

/** `treadle.api`, and the class that starts a worker's JVM. */
export const API_JAR = new URL('treadle-worker-api.jar', JARS);
/** The loop that answers requests, and the entry points of Treadle's own workers. */
export const WORKER_JAR = new URL('treadle-worker.jar', JARS);

/** The class path of the worker that runs Maven's libraries. */
export function mavenWorkerJars(): URL[] {
  requireOwnJars();
  const folder = fileURLToPath(new URL('lib/', JARS));
  const libraries = readdirSync(folder).sort();
  return [WORKER_JAR, ...libraries.map((name) => pathToFileURL(folder + name))];
}

export function requireOwnJars(): void {
  const missing = [WORKER_JAR, API_JAR].find((jar) => !existsSync(jar));
  if (!missing) return;
  throw new BuildError({
    code: 'jvm-worker',
    message: `Treadle's JVM worker is missing from '${fileURLToPath(missing)}'.`,
    hint: "Install Treadle again or, in a checkout, run 'npm run build'.",
  });
}
