import { resolve } from 'node:path';
import type { ServiceDefinition, Task } from '@treadle/core';
import { type DefaultProject, type FileRoot, stateOf } from '@treadle/core/host';
import { type ConfiguredBuild, configureBuild } from '../configure/configure-build.ts';
import { filesAmong } from '../fingerprint/discovered.ts';
import { listRoot, rootsOf } from '../fingerprint/input-files.ts';
import { settleValue } from '../fingerprint/input-values.ts';
import { EngineHost } from '../host/engine-host.ts';
import { currentScope, type FileAccess, type Scope, withScope } from '../host/task-scope.ts';
import { History } from '../state/history.ts';
import { auditNodeFs } from '../strict/audit-node-fs.ts';

/** A file that code has used outside any action. The reader is unknown for the settings, an import or a service. */
export interface Access {
  readonly path: string;
  readonly access: FileAccess;
  readonly reader: DefaultProject | undefined;
}

/**
 * A second configuration of the build, which is only looked at, and tells what its code reads. The real one would not
 * do: an input that is worked out before its producers have run may remember a wrong answer.
 */
export class Survey {
  private constructor(
    readonly host: EngineHost,
    readonly build: ConfiguredBuild,
    /** It grows as the tasks are looked at. */
    readonly accesses: Access[],
  ) {}

  static async during<T>(real: EngineHost, work: (survey: Survey) => Promise<T>): Promise<T> {
    const accesses: Access[] = [];
    const unowned: Partial<Scope> = {
      write: () => {},
      audit: (path, access) => accesses.push({ path, access, reader: undefined }),
    };
    const request = {
      ...real.request,
      memory: real.memory,
      options: { ...real.request.options, strict: true, writeLocks: false },
    };
    const host = new (class extends EngineHost {
      override readFileNow(path: string): Buffer | undefined {
        currentScope()?.audit?.(path, 'read');
        return super.readFileNow(path);
      }

      override service<S>(definition: ServiceDefinition<S>): S {
        if (definition.isReusable) return super.service(definition);
        return super.service({
          ...definition,
          create: (context) => withScope(unowned, () => definition.create(context)),
        });
      }
    })(request, () => {});
    host.attend(request, () => {});

    const unpatch = auditNodeFs();
    try {
      // While scripts run, a project is known only by the place where its settings are recorded.
      const early: [string, FileAccess, Scope['reads']][] = [];
      const audit: Scope['audit'] = (path, access) => early.push([path, access, currentScope()?.reads]);
      const build = await withScope({ ...unowned, audit }, () => configureBuild(host, request.currentDirectory));
      const readers = new Map([...build.projects.values()].map((project) => [project.configurationReads, project]));
      for (const [path, access, reads] of early) accesses.push({ path, access, reader: reads && readers.get(reads) });
      return await withScope({ write: () => {} }, () => work(new Survey(host, build, accesses)));
    } finally {
      unpatch();
      await Promise.all([host.services.closeAll(), host.processes.stopAll()]);
    }
  }

  /** Runs code of a project, and notes what that reads. */
  within<T>(project: DefaultProject, work: () => T): T {
    return withScope({ audit: (path, access) => this.accesses.push({ path, access, reader: project }) }, work);
  }

  /** Works out all inputs of a task. It returns the files among them, also under the names that links lead to. */
  async inputsOf(task: Task): Promise<FileRoot[]> {
    const { host } = this;
    const { values, fileInputs, possibleReads } = stateOf(task).inputs;
    const declared = await this.within(task.project as DefaultProject, async () => {
      for (const input of values.values()) await settleValue(task, input, host);
      const roots: FileRoot[][] = [];
      for (const input of fileInputs) roots.push(await rootsOf(input));
      return roots.flat();
    });
    for (const files of possibleReads) declared.push(...(await files.roots()));

    const roots = [...declared, ...(await this.#readByLastRun(task))];
    const realPath = (path: string): Promise<string> => host.request.fileSystem.realPath(path);
    for (const root of declared) {
      await host.request.watch?.addInput(root);
      const { status, entries } = await listRoot(root, host.files);
      if (status) roots.push({ ...root, path: await realPath(root.path) });
      for (const { path, link } of entries) {
        if (link)
          roots.push({ path: link.broken ? resolve(path, '..', link.target) : await realPath(path), filters: [] });
      }
    }
    return roots;
  }

  async #readByLastRun({ path }: Task): Promise<FileRoot[]> {
    const { host } = this;
    const past = await new History(host.request.fileSystem, host.files, host.stateDirectory).read(path);
    return filesAmong(past && 'discovered' in past ? past.discovered : {}, host).map((file) => ({
      path: file,
      filters: [],
    }));
  }
}
