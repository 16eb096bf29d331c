import { basename, join } from 'node:path';
import type { FileChange, FileCollection, FileEntry, Project } from '@treadle/core';
import { Analyses } from './analyses.ts';
import { type ClassSummary, summarize } from './class-summary.ts';
import { classesLeadingTo, compareClasses, packageOf, simpleNamesOf } from './impact.ts';
import { SourceFile } from './source-file.ts';

export interface Recompilation {
  readonly project: Project;
  readonly sources: readonly FileEntry[];
  readonly encoding: string;
  readonly classpath: FileCollection;
  readonly destination: string;
  readonly sourceChanges: readonly FileChange[];
  readonly classpathChanges: readonly FileChange[];
  /** Compiles these sources against the classes of the others. Resolves to whether that succeeded. */
  compile(sources: readonly string[]): Promise<boolean>;
  findJarsReferringTo(jars: readonly string[], classes: readonly string[]): Promise<readonly string[]>;
  /** Gives up, with the reason, in favour of compiling everything. */
  giveUp(reason: string): never;
}

type Classes = Map<string, ClassSummary>;
type Listing = readonly FileEntry[];

/**
 * Recompiles the changed sources, then those that their changes affect, and so on, and returns how many that were.
 * It keeps no state of its own: all that it needs is in the sources and the class files.
 */
export async function recompile(job: Recompilation): Promise<number> {
  requireOrdinaryChanges(job);
  const sources = await readSources(job);
  let listing: Listing = await job.project.files(job.destination).entries();
  const before = await readClasses(job, listing);
  const changedFiles = new Set(job.sourceChanges.map(({ file }) => file.path));
  const changedNames = new Set([...changedFiles].map((path) => basename(path)));
  const sourceOf = (summary: ClassSummary | undefined): SourceFile | undefined =>
    summary && sources.get(keyOf(summary));
  const stray = [...before.values()].find(
    (summary) => !sourceOf(summary) && !changedNames.has(summary.sourceFile ?? ''),
  );
  if (stray) job.giveUp(`the source of the class '${stray.name}' is not known`);

  const dirty = new Set([...sources.values()].filter(({ path }) => changedFiles.has(path)));
  const markMentions = (names: ReadonlySet<string>): void => {
    for (const source of sources.values()) if (!dirty.has(source) && source.mentionsAny(names)) dirty.add(source);
  };
  let upstream: Classes | undefined;
  const markAffected = async (changed: readonly string[], own: Classes): Promise<void> => {
    if (changed.length === 0) return;
    upstream ??= await readClasses(job, await job.classpath.entries());
    const all = [...own.values(), ...upstream.values()];
    const packages = new Set(all.map(({ name }) => packageOf(name)));
    // 'import p.*' names no class, and yet fails once p is empty.
    const emptied = changed.map(packageOf).find((name) => name !== '' && !packages.has(name));
    if (emptied) job.giveUp(`the package '${emptied.slice(0, -1).replaceAll('/', '.')}' is gone`);
    const affected = [...classesLeadingTo(changed, all)];
    await requireUnknownToJars(job, affected);
    markMentions(new Set(affected.flatMap(simpleNamesOf)));
  };

  await markAffected(
    job.classpathChanges.map(({ relativePath }) => relativePath.slice(0, -'.class'.length)),
    before,
  );
  markConstantCycles(dirty, before, sourceOf);

  for (let current = before, compiled = -1; dirty.size > compiled; ) {
    markAnonymousPairs(dirty, current, sourceOf);
    compiled = dirty.size;
    const kept = await removeStale(
      job,
      current,
      (summary) => sourceOf(summary) === undefined || dirty.has(sourceOf(summary) as SourceFile),
    );
    listing = await compileRound(job, [...dirty], kept, listing);
    current = await readClasses(job, listing, kept);
    const { changed, hiders } = compareClasses(before, current);
    await markAffected(changed, current);
    markMentions(new Set(hiders));
    markAnonymousPairs(dirty, current, sourceOf);
  }
  await removeEmptyFolders(job, listing);
  return dirty.size;
}

/** A jar that was compiled against the build's own classes can lead to them from a source that names none. */
async function requireUnknownToJars(job: Recompilation, classes: readonly string[]): Promise<void> {
  const jars: string[] = [];
  for (const { path } of await job.classpath.files()) {
    if ((await job.project.context.fileSystem.stat(path))?.kind === 'file') jars.push(path);
  }
  const [jar] = jars.length > 0 ? await job.findJarsReferringTo(jars, classes) : [];
  if (jar) job.giveUp(`'${basename(jar)}' may use a class that changed`);
}

async function removeEmptyFolders({ project }: Recompilation, listing: Listing): Promise<void> {
  const { fileSystem } = project.context;
  for (const { path, status } of listing.toReversed()) {
    if (status.kind === 'directory' && (await fileSystem.list(path)).length === 0) await fileSystem.remove(path);
  }
}

function requireOrdinaryChanges({ sourceChanges, classpathChanges, giveUp }: Recompilation): void {
  for (const { file } of [...sourceChanges, ...classpathChanges]) {
    if (/^(package|module)-info\./.test(file.name) || !/\.(java|class)$/.test(file.name))
      giveUp(`'${file.name}' changed`);
  }
}

function decoderFor({ encoding, giveUp }: Recompilation): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding);
  } catch {
    return giveUp(`sources in ${encoding} cannot be analysed`);
  }
}

async function readSources(job: Recompilation): Promise<Map<string, SourceFile>> {
  const { project, sources, encoding, giveUp } = job;
  const decoder = decoderFor(job);
  const byKey = new Map<string, SourceFile>();
  const analyses = await Analyses.of(project);
  for (const { path, status } of sources) {
    const key = `${path}\0${encoding}`;
    const read = async (): Promise<SourceFile> =>
      new SourceFile(path, decoder.decode(await project.context.fileSystem.read(path)));
    const source = analyses.recall<SourceFile>(key, status) ?? (await analyses.learn(key, status, read));
    if (byKey.has(source.key)) giveUp(`two sources are called '${source.key}'`);
    byKey.set(source.key, source);
  }
  return byKey;
}

/** Reads the classes in a listing of folders, except for those that are already known. */
async function readClasses({ project, giveUp }: Recompilation, listing: Listing, known?: Classes): Promise<Classes> {
  const classes: Classes = new Map(known);
  const analyses = await Analyses.of(project);
  for (const { path, relativePath, status } of listing) {
    if (status.kind !== 'file' || !path.endsWith('.class') || classes.has(relativePath.slice(0, -'.class'.length)))
      continue;
    const read = async (): Promise<ClassSummary> => {
      const bytes = await project.context.fileSystem.read(path);
      try {
        return summarize(bytes);
      } catch {
        return giveUp(`'${relativePath}' cannot be analysed`);
      }
    };
    const summary = analyses.recall<ClassSummary>(path, status) ?? (await analyses.learn(path, status, read));
    if (`${summary.name}.class` !== relativePath) giveUp(`'${relativePath}' holds a class of another name`);
    classes.set(summary.name, summary);
  }
  return classes;
}

/** Returns the classes that are left. */
async function removeStale(
  { project, destination }: Recompilation,
  classes: Classes,
  isStale: (summary: ClassSummary) => boolean,
): Promise<Classes> {
  const kept: Classes = new Map([...classes].filter(([, summary]) => !isStale(summary)));
  for (const name of classes.keys()) {
    if (!kept.has(name)) await project.context.fileSystem.remove(join(destination, `${name}.class`));
  }
  return kept;
}

/** Returns what the destination holds afterwards. */
async function compileRound(
  job: Recompilation,
  dirty: readonly SourceFile[],
  kept: Classes,
  before: Listing,
): Promise<Listing> {
  // An error here may come from a class that is itself out of date, so only a full compile can tell the truth.
  if (dirty.length > 0 && !(await job.compile(dirty.map(({ path }) => path).sort())))
    job.giveUp('the changed sources did not compile on their own');
  const after = await job.project.files(job.destination).entries();
  if (stampsOf(kept, before) !== stampsOf(kept, after)) job.giveUp('two sources declare the same class');
  return after;
}

function stampsOf(classes: Classes, listing: Listing): string {
  const stamps = new Map(listing.map(({ relativePath, status }) => [relativePath, status.stamp]));
  return [...classes.keys()].map((name) => stamps.get(`${name}.class`)).join();
}

/** An edit can make constants depend on each other, which takes their constancy away but leaves each value as it was. */
function markConstantCycles(
  dirty: Set<SourceFile>,
  classes: Classes,
  sourceOf: (summary: ClassSummary) => SourceFile | undefined,
): void {
  const constants = new Map<SourceFile | undefined, Set<string>>();
  for (const summary of classes.values()) {
    for (const name of summary.constants)
      constants.set(sourceOf(summary), (constants.get(sourceOf(summary)) ?? new Set()).add(name));
  }
  const reach = (follows: (from: SourceFile, to: SourceFile) => boolean): Set<SourceFile> => {
    const reached = new Set([...dirty].filter((source) => constants.has(source)));
    for (const from of reached)
      for (const to of constants.keys()) if (to && !reached.has(to) && follows(from, to)) reached.add(to);
    return reached;
  };
  const uses = (user: SourceFile, owner: SourceFile): boolean => user.mentionsAny(constants.get(owner) as Set<string>);
  const users = reach((from, to) => uses(to, from));
  for (const source of reach(uses)) if (users.has(source)) dirty.add(source);
}

/** An anonymous class takes its constructor's parameter names from its superclass, but only if javac has that source. */
function markAnonymousPairs(
  dirty: Set<SourceFile>,
  classes: Classes,
  sourceOf: (summary: ClassSummary | undefined) => SourceFile | undefined,
): void {
  const pairs = [...classes.values()]
    .filter(
      ({ isAnonymous, supertypes: [superclass = ''] }) =>
        isAnonymous && classes.get(superclass)?.hasConstructorParameters,
    )
    .map((summary) => [sourceOf(summary), sourceOf(classes.get(summary.supertypes[0] as string))])
    .filter((pair): pair is SourceFile[] => !pair.includes(undefined));
  for (let size = -1; size < dirty.size; ) {
    size = dirty.size;
    for (const pair of pairs)
      if (pair.some((source) => dirty.has(source))) for (const source of pair) dirty.add(source);
  }
}

function keyOf({ name, sourceFile }: ClassSummary): string {
  return packageOf(name) + sourceFile;
}
