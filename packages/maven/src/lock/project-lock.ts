import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { BuildError, type Project, type RegularFile } from '@treadle/core';
import { describeModule, moduleKey } from '../coordinates/dependency.ts';
import type { Resolution } from '../graph/resolve.ts';
import { AnswerCache, sha256 } from '../metadata/answer-cache.ts';
import { replaceFile } from '../metadata/replace-file.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { formatLocks, type Locks, NO_LOCKS, parseLocks } from './lock-file.ts';

const HOW_TO_UPDATE = "If the change is meant, run 'treadle dependencies --write-locks'.";

export function lockOf(project: Project): ProjectLock {
  return project.service({
    id: `treadle.lock ${project.path}`,
    create: () => new ProjectLock(project),
    close: (lock) => lock.save(),
  });
}

/** Holds a project's configurations to its `treadle.lock`, if it has one, or under `--write-locks` updates that. */
export class ProjectLock {
  readonly #file: RegularFile;
  readonly #locked: Locks | undefined;
  #updated: Locks | undefined;

  constructor(private readonly project: Project) {
    this.#file = project.file('treadle.lock');
    const text = project.providers.fileText(this.#file).orUndefined();
    this.#locked = text === undefined ? undefined : parseLocks(text, this.#file.path);
  }

  /** A source for which a range has only its locked version to choose from. */
  pin(configuration: string, source: ModuleSource): ModuleSource {
    const locked = this.project.context.writeLocks ? [] : (this.#locked?.configurations[configuration] ?? []);
    return {
      variantOf: (module, wanted) => source.variantOf(module, wanted),
      fileOf: (module, file) => source.fileOf(module, file),
      versionsOf: async (module) => {
        const prefix = `${moduleKey(module)}:`;
        const pinned = locked.filter((id) => id.startsWith(prefix)).map((id) => id.slice(prefix.length));
        return pinned.length > 0 ? pinned : source.versionsOf(module);
      },
    };
  }

  async check<Files>(configuration: string, { downloads }: Resolution<Files>): Promise<void> {
    const { writeLocks } = this.project.context;
    if (!writeLocks && !this.#locked) return;
    const found: Record<string, Record<string, string>> = {};
    for (const { module, paths } of downloads) {
      const files = found[describeModule(module)] ?? {};
      found[describeModule(module)] = files;
      // A snapshot is meant to change.
      for (const path of module.version.endsWith('-SNAPSHOT') ? [] : paths)
        files[basename(path)] = await checksumOf(this.project, path);
    }
    if (writeLocks) this.#record(configuration, found);
    else this.#enforce(configuration, found, this.#locked as Locks);
  }

  /** For modules that Treadle adds by itself. A valid lock file may have no entry for them, which is only a warning. */
  async checkSupplement<Files>(name: string, resolution: Resolution<Files>): Promise<void> {
    const { context, logger, path } = this.project;
    if (context.writeLocks || !this.#locked || this.#locked.configurations[name]) return this.check(name, resolution);
    if (resolution.downloads.length === 0) return;
    logger.warn(
      `The treadle.lock of project '${path}' does not cover ${name}, which Treadle adds. Run 'treadle dependencies --write-locks'.`,
    );
  }

  async save(): Promise<void> {
    const hasModules = Object.values(this.#updated?.configurations ?? {}).some((modules) => modules.length > 0);
    if (!this.#updated || !(hasModules || this.#locked)) return;
    await replaceFile(this.project.context, this.#file.path, formatLocks(this.#updated));
  }

  #record(configuration: string, found: Locks['checksums']): void {
    const { configurations, checksums } = this.#updated ?? this.#locked ?? NO_LOCKS;
    const merged = Object.entries(found).map(([module, files]) => [module, { ...checksums[module], ...files }]);
    this.#updated = {
      configurations: { ...configurations, [configuration]: Object.keys(found) },
      checksums: { ...checksums, ...Object.fromEntries(merged) },
    };
  }

  #enforce(configuration: string, found: Locks['checksums'], locked: Locks): void {
    const expected = locked.configurations[configuration] ?? [];
    const differences = [
      ...Object.keys(found).flatMap((module) => (expected.includes(module) ? [] : `${module} is not locked.`)),
      ...expected.flatMap((module) => (module in found ? [] : `${module} is locked, but no longer used.`)),
    ];
    const subject = `${configuration} of project '${this.project.path}'`;
    if (differences.length > 0)
      throw this.#mismatch(`The dependencies in ${subject} are not the locked ones.`, differences, HOW_TO_UPDATE);

    const altered = Object.entries(found).flatMap(([module, files]) =>
      Object.entries(files).flatMap(([name, checksum]) => {
        const known = locked.checksums[module]?.[name];
        return known === checksum ? [] : `${name} has the SHA-256 ${checksum}, but ${known ?? 'none'} is locked.`;
      }),
    );
    if (altered.length > 0) {
      throw this.#mismatch(
        `Files in ${subject} are not the locked ones.`,
        altered,
        `A published file should never change, so find out why. ${HOW_TO_UPDATE}`,
      );
    }
  }

  #mismatch(message: string, lines: readonly string[], hint: string): BuildError {
    const detail = [...lines.slice(0, 10), ...(lines.length > 10 ? [`There are ${lines.length - 10} more.`] : [])].join(
      '\n',
    );
    return new BuildError({ code: 'lock-mismatch', message, detail, location: { file: this.#file.path }, hint });
  }
}

/** The SHA-256 of a downloaded file, which is worked out once. */
export async function checksumOf({ context }: Project, path: string): Promise<string> {
  const cache = new AnswerCache(context);
  const key = sha256(`checksum ${path}`);
  const known = (await cache.read(key, Infinity))?.found as { checksum: string } | undefined;
  if (known) return known.checksum;
  const askedAt = Date.now();
  const hash = createHash('sha256');
  for await (const chunk of context.fileSystem.openRead(path)) hash.update(chunk);
  const checksum = hash.digest('hex');
  await cache.write(key, { found: { checksum }, consulted: [path], refusals: [], warnings: [] }, askedAt);
  return checksum;
}
