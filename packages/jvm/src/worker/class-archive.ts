import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { keyOf } from './digest.ts';
import type { Launch } from './launch.ts';

const MOST_ARCHIVES = 8;

/** A worker's classes, parsed ahead for one JDK. A JVM that maps them starts sooner, and ignores them if they are damaged. */
export class ClassArchive {
  readonly #file: string;
  #training: { readonly process: ChildProcess; readonly folder: string } | undefined;

  /** `args` are those that start the worker. */
  constructor(
    private readonly launch: Launch,
    private readonly args: readonly string[],
    homeDirectory: string,
  ) {
    const { jdk, classpath, digest } = launch;
    // The JVM refuses an archive once a jar has another time.
    const times = [jdk.java, ...classpath].map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs);
    this.#file = join(homeDirectory, 'jvm', `${keyOf(jdk.home, jdk.identity, args, digest, times)}.jsa`);
  }

  /** The flag takes a list of paths, and so cannot take one with the delimiter in it. */
  get flags(): string[] {
    const isUsable = existsSync(this.#file) && !this.#file.includes(delimiter);
    // What newer JVMs say about an archive would end up in a task's output.
    return isUsable ? [`-XX:SharedArchiveFile=${this.#file}`, '-XX:+VerifySharedSpaces', '-Xlog:cds*=off'] : [];
  }

  /** Has another JVM write the archive in the background, if it is missing. Failing at that costs only time. */
  create(): void {
    if (this.#training || existsSync(this.#file)) return;
    const parent = dirname(this.#file);
    // Not recursive: a home that was deleted must not come back.
    quietly(() => mkdirSync(parent));
    quietly(() => {
      const folder = mkdtempSync(join(parent, 'training-'));
      writeFileSync(join(folder, 'input.json'), JSON.stringify(this.launch.trainingInput));
      const args = ['-XX:ArchiveClassesAtExit=archive', ...this.args, 'input.json'];
      const child = spawn(this.launch.jdk.java, args, { cwd: folder, stdio: 'ignore', windowsHide: true });
      this.#training = { process: child, folder };
      child.unref();
      child.on('error', () => {});
      child.on('close', (code) => {
        if (code === 0) quietly(() => renameSync(join(folder, 'archive'), this.#file));
        this.stop();
        quietly(() => removeOldest(parent));
      });
    });
  }

  stop(): void {
    const training = this.#training;
    training?.process.kill('SIGKILL');
    if (training) quietly(() => rmSync(training.folder, { recursive: true, force: true }));
  }
}

function removeOldest(folder: string): void {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const newestFirst = paths.map((path) => ({ path, time: statSync(path).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { path } of newestFirst.slice(MOST_ARCHIVES)) rmSync(path, { recursive: true, force: true });
}

function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The worker does without the archive.
  }
}
