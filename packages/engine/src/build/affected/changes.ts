import { dirname, relative, sep } from 'node:path';
import { isWithin } from '@treadle/core';
import { type FileRoot, STATE_FOLDER } from '@treadle/core/host';
import { covers } from '../../files/listing.ts';
import type { FileAccess } from '../../files/reads/read-record.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import type { ChangedPath, Difference } from './git.ts';

/** The changed files, by the ways in which a build can come across them. */
export class Changes {
  readonly all: ChangedPath[] = [];
  readonly #at = new Map<string, ChangedPath>();
  /** Each path has the changes at and under it. */
  readonly #under = new Map<string, ChangedPath[]>();
  /** Paths that came or went, and folders whose listing differs for it. */
  readonly #cameOrWent = new Map<string, ChangedPath>();
  readonly #relisted = new Map<string, ChangedPath>();

  private constructor(private readonly root: string) {}

  static async of({ paths, oldFolders }: Difference, build: ConfiguredBuild, host: EngineHost): Promise<Changes> {
    const changes = new Changes(host.context.rootDirectory);
    const buildFolders = new Set(
      [...build.projects.values()].map(({ layout }) => layout.buildDirectory.orUndefined()?.path),
    );
    for (const change of paths) {
      const { path, kind } = change;
      const trail = [...selfAndAncestors(path)];
      // What builds leave is no change, even where nobody has told Git to ignore it.
      const isBuildOutput =
        changes.#nameOf(path).split('/').includes(STATE_FOLDER) || trail.some((folder) => buildFolders.has(folder));
      if (kind === 'untracked' && isBuildOutput) continue;

      changes.all.push(change);
      changes.#at.set(path, change);
      for (const step of trail) {
        if (!changes.#under.has(step)) changes.#under.set(step, []);
        changes.#under.get(step)?.push(change);
      }
      for (const step of kind === 'changed' ? [] : trail) {
        const folder = dirname(step);
        changes.#cameOrWent.set(step, change);
        changes.#relisted.set(folder, change);
        if (oldFolders.has(folder) && (await host.fileSystem.stat(folder))) break;
      }
    }
    return changes;
  }

  /** A change to a link or a submodule that the path leads through, or to the path itself. */
  around(path: string): ChangedPath | undefined {
    for (const step of selfAndAncestors(path)) if (this.#at.has(step)) return this.#at.get(step);
    return undefined;
  }

  /** A change to a file, or to anything in a folder or tree. */
  inside(root: FileRoot | string): ChangedPath | undefined {
    const tree = typeof root === 'string' ? { path: root, filters: [] } : root;
    return this.#under.get(tree.path)?.find(({ path }) => covers(tree, path)) ?? this.around(tree.path);
  }

  /** A change for which this access may have had another answer. */
  seenBy(path: string, access: FileAccess): ChangedPath | undefined {
    if (access === 'read') return this.around(path);
    if (access === 'look') return this.#cameOrWent.get(path);
    return access === 'list' ? (this.#relisted.get(path) ?? this.around(path)) : undefined;
  }

  isInBuild({ path }: ChangedPath): boolean {
    return isWithin(this.root, path);
  }

  /** Such as `'lib/A.java' was deleted`. */
  describe({ path, kind }: ChangedPath): string {
    const verb = { changed: 'changed', added: 'was added', untracked: 'was added', deleted: 'was deleted' }[kind];
    return `'${this.#nameOf(path)}' ${verb}`;
  }

  #nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, '/');
  }
}
