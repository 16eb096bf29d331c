import type { FileEntry, Project } from '@treadle/core';
import type { CoveragePage, CoveredFile, LineCoverage } from '../pages/data.ts';
import { withoutCredentials } from '../text/redact.ts';
import { childrenOf, type XmlElement } from '../text/xml.ts';
import type { Analysis, Subject } from './analyse.ts';
import { countersOf } from './jacoco-xml.ts';

/** Puts JaCoCo's figures together with the sources. */
export async function coveragePageOf(
  { context }: Project,
  title: string,
  analyses: readonly Analysis[],
): Promise<CoveragePage> {
  const files: CoveredFile[] = [];
  for (const { root, subjects } of analyses) {
    const packages = childrenOf(root, 'package');
    for (const subject of subjects) {
      const sources = (await subject.entry.sources.entries()).filter(({ status }) => status.kind === 'file');
      const byPath = new Map(sources.map((source) => [source.relativePath, source]));
      for (const { folder, element } of sourceFilesOf(subject, packages)) {
        const name = element.attributes.name ?? '';
        const source = byPath.get(folder ? `${folder}/${name}` : name) ?? onlyOneNamed(name, sources);
        const bytes = source && (await context.fileSystem.read(source.path));
        files.push({
          project: subject.entry.projectPath,
          package: folder.replaceAll('/', '.'),
          name,
          counters: countersOf(element),
          lines: childrenOf(element, 'line').map(lineOf),
          source: bytes && withoutCredentials(decode(bytes, subject.entry.sourceEncoding.get())),
        });
      }
    }
  }
  return { title, counters: countersOf(...analyses.map(({ root }) => root)), files };
}

/** The report does not tell projects apart, so a source file is the project's that has its classes. */
function sourceFilesOf(
  { classFiles }: Subject,
  packages: readonly XmlElement[],
): { folder: string; element: XmlElement }[] {
  const own = new Set(classFiles.map(({ relativePath }) => relativePath));
  return packages.flatMap((parent) => {
    const classes = childrenOf(parent, 'class').filter(({ attributes }) => own.has(`${attributes.name}.class`));
    const names = new Set(classes.map(({ attributes }) => attributes.sourcefilename));
    return childrenOf(parent, 'sourcefile')
      .filter(({ attributes }) => names.has(attributes.name))
      .map((element) => ({ folder: parent.attributes.name ?? '', element }));
  });
}

/** javac does not insist that a source is in its package's folder. */
function onlyOneNamed(name: string, sources: readonly FileEntry[]): FileEntry | undefined {
  const found = sources.filter(({ relativePath }) => `/${relativePath}`.endsWith(`/${name}`));
  return found.length === 1 ? found[0] : undefined;
}

function lineOf({ attributes }: XmlElement): LineCoverage {
  const [number, missed, covered, missedBranches, coveredBranches] = ['nr', 'mi', 'ci', 'mb', 'cb'].map((name) =>
    Number(attributes[name] ?? 0),
  ) as [number, number, number, number, number];
  const status = covered === 0 ? 'missed' : missed + missedBranches > 0 ? 'partly' : 'covered';
  return [number, status, coveredBranches, coveredBranches + missedBranches];
}

/** Java knows encodings that Node does not. Their ASCII part is still worth showing. */
function decode(bytes: Buffer, encoding: string): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    return bytes.toString();
  }
}
