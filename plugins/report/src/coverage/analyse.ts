import { BuildError, type FileEntry, type RegularFile } from '@treadle/core';
import type { JavaInventoryEntry } from '@treadle/plugin-java-library';
import { type JacocoReport, readReport } from './jacoco-xml.ts';
import type { MeasuredProject } from './measured-project.ts';

const QUICK_JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

export interface Subject {
  readonly entry: JavaInventoryEntry;
  readonly classFiles: readonly FileEntry[];
}

/** What one run of JaCoCo says about some projects. */
export interface Analysis extends JacocoReport {
  /** Their paths. */
  readonly name: string;
  readonly subjects: readonly Subject[];
}

/** Runs JaCoCo's command, with the JDK and from the repositories of `host`. Each run overwrites `xmlFile`. */
export async function analyse(
  host: MeasuredProject,
  subjects: readonly Subject[],
  executionData: readonly FileEntry[],
  xmlFile: RegularFile,
): Promise<Analysis[]> {
  const jars = (await host.cli.files()).map(({ path }) => path);
  const command = [...QUICK_JVM, '-jar', ...jars, 'report', ...executionData.map(({ path }) => path)];
  const analyses: Analysis[] = [];
  for (const batch of withoutClashes(subjects)) {
    const classes = batch.flatMap(({ classFiles }) => classFiles).flatMap(({ path }) => ['--classfiles', path]);
    const { exitCode, stdout, stderr } = await host.entry.runJava([...command, ...classes, '--xml', xmlFile.path]);
    if (exitCode !== 0) throw failure(stderr || stdout);
    const name = batch.map(({ entry }) => entry.projectPath).join(', ');
    analyses.push({ name, subjects: batch, ...readReport(await xmlFile.readText(), xmlFile.path) });
  }
  return analyses;
}

/** JaCoCo refuses two classes of one name, so projects that have such are analysed apart. Mostly there is one batch. */
function withoutClashes(subjects: readonly Subject[]): Subject[][] {
  const batches: { readonly names: Set<string>; readonly members: Subject[] }[] = [];
  for (const subject of subjects.filter(({ classFiles }) => classFiles.length > 0)) {
    const names = subject.classFiles.map(({ relativePath }) => relativePath);
    let batch = batches.find((other) => !names.some((name) => other.names.has(name)));
    if (!batch) {
      batch = { names: new Set(), members: [] };
      batches.push(batch);
    }
    batch.members.push(subject);
    for (const name of names) batch.names.add(name);
  }
  return batches.map(({ members }) => members);
}

function failure(output: string): BuildError {
  const causes = output.split(/\r?\n/).filter((line) => /^\S/.test(line));
  return new BuildError({
    code: 'coverage-failed',
    message: 'JaCoCo could not analyse the classes.',
    detail: causes.slice(0, 5).join('\n'),
    hint: 'If they are for a newer Java than JaCoCo knows, raise coverage.toolVersion. To leave some out, use coverage.excludes.',
  });
}
