import { resolve } from 'node:path';
import type { ServiceDefinition, Task } from '@treadle/core';
import { type DefaultProject, type FileRoot, stateOf } from '@treadle/core/host';
import { filesAmong } from '../../execute/inputs/discovered.ts';
import { rootsOf } from '../../execute/inputs/input-files.ts';
import { settleValue } from '../../execute/inputs/input-values.ts';
import { listRoot } from '../../files/listing.ts';
import { ReadRecord } from '../../files/reads/read-record.ts';
import { traceNodeFs } from '../../files/reads/traced-node-fs.ts';
import { EngineHost } from '../../host/engine-host.ts';
import { currentRecord, type Scope, withScope } from '../../host/scope/task-scope.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { History } from '../../state/history.ts';
import { configureBuild } from '../configure/configure-build.ts';

/** What code has used outside any action, by its project. That is unknown for the settings, an import or a service. */
type Records = Map<DefaultProject | undefined, ReadRecord>;

/**
 * A second configuration of the build, which is only looked at, and tells what its code reads. The real one would not
 * do: an input that is worked out before its producers have run may remember a wrong answer.
 */
export class TrialConfiguration {
  private constructor(
    readonly host: EngineHost,
    readonly build: ConfiguredBuild,
    /** They grow as the tasks are looked at. */
    readonly records: Records,
  ) {}

  static async during<T>(real: EngineHost, work: (trial: TrialConfiguration) => Promise<T>): Promise<T> {
    const records: Records = new Map();
    const unowned: Partial<Scope> = { write: () => {}, record: recordOf(records, undefined) };
    const request = {
      ...real.request,
      memory: real.memory,
      options: { ...real.request.options, strict: true, writeLocks: false },
    };
    const host = new (class extends EngineHost {
      override readFileNow(path: string): Buffer | undefined {
        currentRecord()?.noteUse(path, 'read');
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
    host.start(request, () => {});

    const unpatch = traceNodeFs(currentRecord);
    try {
      const build = await withScope(unowned, () =>
        configureBuild(host, request.currentDirectory, (project) => recordOf(records, project)),
      );
      return await withScope({ write: () => {} }, () => work(new TrialConfiguration(host, build, records)));
    } finally {
      unpatch();
      await Promise.all([host.services.closeAll(), host.processes.stopAll()]);
    }
  }

  /** Runs code of a project, and notes what that reads. */
  within<T>(project: DefaultProject, work: () => T): T {
    return withScope({ record: recordOf(this.records, project) }, work);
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
    const realPath = (path: string): Promise<string> => host.fileSystem.realPath(path);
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
    const past = await new History(host.fileSystem, host.files, host.stateDirectory).read(path);
    return filesAmong(past && 'discovered' in past ? past.discovered : {}, host).map((file) => ({
      path: file,
      filters: [],
    }));
  }
}

function recordOf(records: Records, project: DefaultProject | undefined): ReadRecord {
  if (!records.has(project)) records.set(project, new ReadRecord());
  return records.get(project) as ReadRecord;
}
