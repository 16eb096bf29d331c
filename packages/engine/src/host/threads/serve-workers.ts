import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { BuildError, type LogLevel, type WorkerDefinition } from '@treadle/core';
import { createLogger } from '@treadle/core/host';
import { ReadRecord } from '../../files/reads/read-record.ts';
import { traceNodeFs } from '../../files/reads/traced-node-fs.ts';
import { errorMessage } from '../../system/errors.ts';
import { createFileSystem } from '../../system/file-system.ts';
import { captureOutput } from '../scope/capture-output.ts';
import { currentRecord, withScope } from '../scope/task-scope.ts';
import { cannotCopy, type Ending, type Job, packError, type Report } from './messages.ts';

type Exports = Readonly<Record<string, unknown>>;

/** The inside of a thread: loads one module, and runs the workers that it exports as jobs come. */
export function serveWorkers(url: string, load: () => Promise<Exports>): void {
  const port = parentPort as MessagePort;
  const send = (message: Report | Ending): void => port.postMessage(message);
  const write = (level: LogLevel, text: string): void => send({ type: 'output', level, text });
  let exports: Promise<Exports> | undefined;
  captureOutput();

  async function run({ id, input, notesUses }: Job): Promise<void> {
    if (!exports && notesUses) traceNodeFs(currentRecord);
    exports ??= withScope({ write }, load);
    const worker = findWorker(await exports, id, url);
    const record = notesUses ? new ReadRecord() : undefined;
    const value = await withScope({ write, record }, async () =>
      worker.run(input, {
        logger: createLogger(write),
        fileSystem: createFileSystem(fs),
        progress: ({ message, done, total }) => send({ type: 'progress', progress: { message, done, total } }),
      }),
    ).finally(() => record && send({ type: 'uses', uses: [...record.uses()] }));
    try {
      send({ type: 'result', value });
    } catch (error) {
      throw cannotCopy('result', id, errorMessage(error));
    }
  }

  port.on('message', async (job: Job) => {
    // So the thread ends, instead of hanging, if the job waits for something that cannot come.
    port.unref();
    await run(job).catch((error) => send({ type: 'failure', error: packError(error) }));
    port.ref();
  });
}

function findWorker(exports: Exports, id: string, url: string): WorkerDefinition<unknown, unknown> {
  const found = new Set<WorkerDefinition<unknown, unknown>>();
  for (const name of Object.keys(exports)) {
    const candidate = exports[name] as WorkerDefinition<unknown, unknown> | undefined;
    if (candidate?.kind === 'worker' && candidate.id === id) found.add(candidate);
  }
  const [worker, second] = found;
  if (worker && !second) return worker;
  throw new BuildError({
    code: 'bad-worker',
    message: `The module exports ${second ? 'more than one' : 'no'} worker with the id '${id}'.`,
    location: { file: fileURLToPath(url) },
    hint: second
      ? 'Give each an id of its own.'
      : `At its top level, write: export const … = defineWorker('${id}', import.meta.url, …);`,
  });
}
