import { dirname, relative, resolve, sep } from 'node:path';
import type { FileEntry, Patterns, Project } from '@treadle/core';
import type { Repository } from '@treadle/maven/host';
import { Script } from '../../scripts/statement.ts';
import type { LeftOut } from './left-out.ts';
import type { MavenModule, PomPlace } from './poms.ts';

/** A module on its way to being a project. */
export class Module {
  readonly directory: string;
  /** From the root, with `/`. It is empty for the root itself. */
  readonly folder: string;
  readonly script = new Script();
  readonly repositories: Repository[] = [];
  /** The folders of Java sources, as absolute paths. */
  readonly sources: Record<'main' | 'test', string[]> = { main: [], test: [] };
  /** The plugins, executions and settings that something has dealt with. */
  readonly handled = new Set<object>();
  buildFolder = 'build';

  constructor(
    readonly pom: MavenModule,
    readonly project: Project,
    private readonly leftOut: LeftOut,
  ) {
    this.directory = dirname(pom.file);
    this.folder = relative(project.context.rootDirectory, this.directory).replaceAll(sep, '/');
  }

  get path(): string {
    return `:${this.folder.replaceAll('/', ':')}`;
  }

  value(name: string): string | undefined {
    return Object.hasOwn(this.pom.values, name) ? this.pom.values[name] : undefined;
  }

  /** A path as the module's script writes it. */
  relative(path: string): string {
    return relative(this.directory, this.absolute(path)).replaceAll(sep, '/') || '.';
  }

  absolute(path: string): string {
    return resolve(this.directory, path.replaceAll('\\', '/'));
  }

  /** Whether Maven's plugins write it. */
  isGenerated(path: string): boolean {
    return `${this.absolute(path)}${sep}`.startsWith(`${this.value('project.build.directory')}${sep}`);
  }

  exists(path: string): Promise<boolean> {
    return this.project.file(this.absolute(path)).exists();
  }

  async filesIn(folders: readonly string[], patterns: Patterns = {}): Promise<FileEntry[]> {
    const tree = this.project.files(folders.map((folder) => this.absolute(folder))).matching(patterns);
    return (await tree.entries()).filter(({ status }) => status.kind === 'file');
  }

  /** One character for each byte: it is only searched for words in ASCII. */
  async read(path: string): Promise<string> {
    return (await this.project.context.fileSystem.read(this.absolute(path))).toString('latin1');
  }

  leaveOut(text: string, place: PomPlace = { file: this.pom.file }): void {
    this.leftOut.add(place, text);
  }
}

export function findModule(
  modules: readonly Module[],
  { group, name, version }: { readonly group: string; readonly name: string; readonly version?: string },
): Module | undefined {
  return modules.find(({ pom }) => pom.group === group && pom.name === name && pom.version === version);
}
