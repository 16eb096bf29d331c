import { relative, sep } from 'node:path';
import { BuildError, captureOrigin, isWithin, type Origin } from '@treadle/core';
import { type FileRoot, STATE_FOLDER } from '@treadle/core/host';
import type { Validated } from '../execute/work.ts';
import { below } from '../host/paths.ts';
import type { FileAccess } from '../host/task-scope.ts';
import { covers } from '../outputs/claims.ts';

const MOST_FILES_NAMED = 10;

interface Violation {
  readonly path: string;
  readonly access: FileAccess;
  readonly origin: Origin;
}

/** Holds what one task's actions do to project files against what the task declared. */
export class FileAudit {
  readonly #violations = new Map<string, Violation>();

  private constructor(
    private readonly work: Validated,
    private readonly readable: readonly FileRoot[],
    private readonly writable: readonly string[],
  ) {}

  static async of(work: Validated): Promise<FileAudit> {
    const listings = await Promise.all(work.state.inputs.fileInputs.map(work.list));
    const destroyed = await Promise.all(work.state.destroyed.map((files) => files.roots()));
    return new FileAudit(
      work,
      listings.flat().map(({ root }) => root),
      [...work.outputs, ...destroyed.flat()].map(({ path }) => path),
    );
  }

  readonly record = (path: string, access: FileAccess): void => {
    if (!this.#isProjectFile(path) || this.#isDeclared(path, access)) return;
    // What was done to a file says more than that it was looked at first.
    const earlier = this.#violations.get(path)?.access;
    if (earlier === undefined || earlier === 'look')
      this.#violations.set(path, { path, access, origin: captureOrigin() });
  };

  async throwIfViolated(): Promise<void> {
    const all = [...this.#violations.values()];
    // A folder that was only made for a file is covered by declaring that file.
    const isIncidental = ({ path, access }: Violation): boolean =>
      access === 'make-folder' && all.some((other) => other.path !== path && isWithin(path, other.path));
    const violations = all.filter((violation) => !isIncidental(violation));
    const [first, ...others] = violations.slice(0, MOST_FILES_NAMED);
    if (!first) return;
    const more = violations.length > MOST_FILES_NAMED ? `It does so with ${violations.length} files.` : undefined;
    const lines = await Promise.all([first, ...others].map((violation) => this.#lineToAdd(violation)));
    throw new BuildError({
      code: 'undeclared-file',
      message: `Task '${this.work.task.path}' ${this.#describe(first)}, which it does not declare.`,
      detail: more,
      location: first.origin,
      notes: others.map((other) => ({ message: `It also ${this.#describe(other)}.`, location: other.origin })),
      hint: ['Add to the task:', ...lines].join('\n  '),
    });
  }

  #isProjectFile(path: string): boolean {
    const { root, home } = this.work.host.paths;
    if (!isWithin(root, path) || (isWithin(home, path) && isWithin(root, home))) return false;
    return !below(root, path)
      .split('/')
      .some((name) => name === 'node_modules' || name === STATE_FOLDER);
  }

  #isDeclared(path: string, access: FileAccess): boolean {
    if (this.writable.some((root) => isWithin(root, path))) return true;
    const leadsTo = (root: string): boolean => isWithin(path, root);
    switch (access) {
      case 'write':
        return false;
      case 'make-folder':
        return this.writable.some(leadsTo);
      case 'read':
        return this.readable.some((root) => covers(root, path));
      case 'list':
        return this.readable.some((root) => isWithin(root.path, path));
      case 'look':
        // Walking a tree looks at all that is in it, and resolving a path looks at the folders above it.
        return (
          this.writable.some(leadsTo) || this.readable.some((root) => isWithin(root.path, path) || leadsTo(root.path))
        );
    }
  }

  #describe({ path, access }: Violation): string {
    const verb = { read: 'reads', list: 'lists', look: 'looks at', write: 'writes', 'make-folder': 'creates' }[access];
    return `${verb} '${this.work.host.paths.of(path)}'`;
  }

  async #lineToAdd({ path, access }: Violation): Promise<string> {
    const name = relative(this.work.task.project.layout.projectDirectory.path, path).replaceAll(sep, '/') || '.';
    const kind = (await this.work.host.request.fileSystem.stat(path))?.kind;
    const isFolder = kind === 'directory' || access === 'make-folder';
    // Only inputs.files allows for something that is not there.
    const input = kind === undefined || access === 'look' ? 'files' : isFolder ? 'dir' : 'file';
    const call =
      access === 'write' || access === 'make-folder' ? `outputs.${isFolder ? 'dir' : 'file'}` : `inputs.${input}`;
    return `task.${call}('${JSON.stringify(name).slice(1, -1).replaceAll("'", "\\'")}');`;
  }
}
