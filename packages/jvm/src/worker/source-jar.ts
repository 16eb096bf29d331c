import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { BuildError, type Directory, type Project } from '@treadle/core';
import { throwErrors } from '../diagnostics/diagnostics.ts';
import { runJdkTool } from '../fork/jdk-tool.ts';
import { withTemporaryDirectory } from '../fork/temporary-directory.ts';
import { runJavacCommand } from '../javac/command.ts';
import type { Jdk } from '../jdk/jdk.ts';
import { digestOfFile, filesAt, keyOf } from './digest.ts';

const FORMAT = 'treadle worker-jar 1';
const ALSO_FOR_JAVAC = /^--add-(exports|modules)(=|$)/;

/** A worker's source as it was read once, so that an edit meanwhile cannot get under the key of the old text. */
export interface WorkerSource {
  readonly folder: string;
  readonly files: ReadonlyMap<string, Buffer>;
}

/** What the source is compiled against. */
interface Target {
  readonly id: string;
  readonly jdk: Jdk;
  readonly classpath: readonly string[];
  /** Of the class path's content. */
  readonly digest: string;
  readonly jvmArgs: readonly string[];
}

export async function readSource(project: Project, id: string, path: string): Promise<WorkerSource> {
  const entries = await filesAt(project, path);
  const files = new Map<string, Buffer>();
  for (const entry of entries) files.set(entry.relativePath, await project.context.fileSystem.read(entry.path));
  if ([...files.keys()].some(isJava)) return { folder: entries[0]?.path === path ? dirname(path) : path, files };
  throw new BuildError({
    code: 'jvm-worker',
    message: `The JVM worker '${id}' has no Java source at '${path}'.`,
    hint: "Check its 'source'. In a package, list the Java files under 'files' in package.json: tsc does not copy them.",
  });
}

/** The compiled source, from Treadle's home. It is a jar, since a JVM cannot archive the classes of a folder. */
export function jarOf(project: Project, source: WorkerSource, target: Target): Promise<string> {
  const flags = target.jvmArgs.filter(
    (flag, index, all) => ALSO_FOR_JAVAC.test(flag) || ALSO_FOR_JAVAC.exec(all[index - 1] ?? '')?.[2] === '',
  );
  const content = [...source.files].map(([name, bytes]) => [name, bytes.toString('base64')]);
  const key = keyOf(FORMAT, content, target.jdk.identity, target.digest, flags);
  return project.service({
    id: `treadle.worker-jar ${key}`,
    async create({ homeDirectory }) {
      const store = project.layout.projectDirectory.dir(join(homeDirectory, 'jvm-workers', key));
      return (await findIntact(project, store)) ?? compileInto(store, project, source, target, flags);
    },
  });
}

/** A jar is named after its content. So a damaged one shows, and two builds never need to write the same file. */
async function findIntact(project: Project, store: Directory): Promise<string | undefined> {
  for (const { name, path } of (await store.exists()) ? await store.list() : []) {
    if (name.endsWith('.jar') && name === `${await digestOfFile(project, path)}.jar`) return path;
  }
  return undefined;
}

function compileInto(
  store: Directory,
  project: Project,
  { folder, files }: WorkerSource,
  { id, jdk, classpath }: Target,
  flags: readonly string[],
): Promise<string> {
  const { fileSystem } = project.context;
  return withTemporaryDirectory(project, async (temporary) => {
    const [sources, classes] = [temporary.dir('sources').path, temporary.dir('classes').path];
    for (const [name, bytes] of files) {
      const copy = join(isJava(name) ? sources : classes, name);
      await fileSystem.makeDirectory(dirname(copy));
      await fileSystem.write(copy, bytes);
    }
    for (const made of [classes, store.path]) await fileSystem.makeDirectory(made);

    const compiled = await runJavacCommand(project, jdk, {
      sources: [...files.keys()].filter(isJava).map((name) => join(sources, name)),
      classpath,
      processorPath: [],
      destination: classes,
      generatedSources: classes,
      encoding: 'UTF-8',
      options: ['-g', '-proc:none', ...flags],
    });
    const name = `Compiling the JVM worker '${id}'`;
    const atOriginals = compiled.messages.map(({ file, ...message }) => ({
      ...message,
      file: file && join(folder, relative(sources, file)),
      hint: /^package \S+ does not exist/.test(message.text) ? "Add the tool to the worker's classpath." : undefined,
    }));
    throwErrors({ code: 'compile', name }, atOriginals);

    const unfinished = store.file(`${randomUUID()}.tmp`).path;
    const { success, output } = compiled.success
      ? await runJdkTool(project, jdk, 'jar', ['--create', '--no-manifest', '--file', unfinished, '-C', classes, '.'])
      : compiled;
    if (!success) throw new BuildError({ code: 'jvm-worker', message: `${name} failed.`, detail: output });
    const jar = store.file(`${await digestOfFile(project, unfinished)}.jar`).path;
    // Windows refuses if another build has just made the same jar, and has it open.
    await fileSystem.rename(unfinished, jar).catch((failure) => existsSync(jar) || Promise.reject(failure));
    return jar;
  });
}

function isJava(name: string): boolean {
  return name.endsWith('.java');
}
