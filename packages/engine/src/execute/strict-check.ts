import { relative, sep } from 'node:path';
import { BuildError, isWithin } from '@treadle/core';
import { type FileRoot, STATE_FOLDER } from '@treadle/core/host';
import { covers } from '../files/listing.ts';
import type { FileAccess } from '../files/reads/read-record.ts';
import { type FileUse, ReadRecord } from '../files/reads/read-record.ts';
import { below } from '../system/paths.ts';
import type { Validated } from './work.ts';

const MOST_FILES_NAMED = 10;

/** Holds what one task's actions do to project files against what the task declared. */
export class StrictCheck {
  readonly record = new ReadRecord({ wantsOrigin: (path, access) => this.#isViolation(path, access) });

  private constructor(
    private readonly work: Validated,
    private readonly readable: readonly FileRoot[],
    private readonly writable: readonly string[],
  ) {}

  static async of(work: Validated): Promise<StrictCheck> {
    const listings = await Promise.all(work.state.inputs.fileInputs.map(work.list));
    const destroyed = await Promise.all(work.state.destroyed.map((files) => files.roots()));
    return new StrictCheck(
      work,
      listings.flat().map(({ root }) => root),
      [...work.outputs, ...destroyed.flat()].map(({ path }) => path),
    );
  }

  async throwIfViolated(): Promise<void> {
    // One for each path: that a file was written says more than that it was read, and that more than a look.
    const undeclared = [...this.record.uses()].filter(({ origin }) => origin);
    const all = [...new Map(undeclared.map((use) => [use.path, use])).values()];
    // A folder that was only made for a file is covered by declaring that file.
    const isIncidental = ({ path, access }: FileUse): boolean =>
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

  #isViolation(path: string, access: FileAccess): boolean {
    return this.#isProjectFile(path) && !this.#isDeclared(path, access);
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

  #describe({ path, access }: FileUse): string {
    const verb = { read: 'reads', list: 'lists', look: 'looks at', write: 'writes', 'make-folder': 'creates' }[access];
    return `${verb} '${this.work.host.paths.of(path)}'`;
  }

  async #lineToAdd({ path, access }: FileUse): Promise<string> {
    const name = relative(this.work.task.project.layout.projectDirectory.path, path).replaceAll(sep, '/') || '.';
    const kind = (await this.work.host.fileSystem.stat(path))?.kind;
    const isFolder = kind === 'directory' || access === 'make-folder';
    // Only inputs.files allows for something that is not there.
    const input = kind === undefined || access === 'look' ? 'files' : isFolder ? 'dir' : 'file';
    const call =
      access === 'write' || access === 'make-folder' ? `outputs.${isFolder ? 'dir' : 'file'}` : `inputs.${input}`;
    return `task.${call}('${JSON.stringify(name).slice(1, -1).replaceAll("'", "\\'")}');`;
  }
}
