import { setTimeout as delay } from 'node:timers/promises';
import { attempt } from '@treadle/engine/system';
import { type DaemonFiles, type DaemonRecord, DaemonRegistry, killDaemon } from '../registry.ts';
import { connect } from './connect.ts';

const TIME_TO_STOP_MS = 3000;

interface Running {
  readonly files: DaemonFiles;
  readonly record: DaemonRecord;
  readonly ended: Promise<unknown>;
}

/** The text of `--status`. */
export async function describeDaemons(home: string): Promise<string> {
  const rows = (await runningDaemons(home)).map(({ files, record }) => [
    String(record.pid),
    files.isBusy() ? 'busy' : 'idle',
    record.root,
  ]);
  if (rows.length === 0) return 'No daemon is running.\n';
  return [['PID', 'STATUS', 'BUILD'], ...rows]
    .map(([pid = '', status = '', root]) => `${pid.padEnd(8)} ${status.padEnd(6)} ${root}\n`)
    .join('');
}

/** Interrupts their builds, waits until they have gone, and returns the text of `--stop`. */
export async function stopDaemons(home: string): Promise<string> {
  const daemons = await runningDaemons(home);
  await Promise.all(
    daemons.map(async ({ files, record, ended }) => {
      attempt(() => process.kill(record.pid, 'SIGTERM'));
      if ((await Promise.race([ended, delay(TIME_TO_STOP_MS, 'late')])) === 'late') killDaemon(record.pid);
      await Promise.race([ended, delay(TIME_TO_STOP_MS)]);
      files.remove();
    }),
  );
  const { length } = daemons;
  return length === 0 ? 'No daemon is running.\n' : `${length} ${length === 1 ? 'daemon' : 'daemons'} stopped.\n`;
}

async function runningDaemons(home: string): Promise<Running[]> {
  const running: Running[] = [];
  for (const files of new DaemonRegistry(home).list()) {
    const record = files.read();
    const socket = record && (await connect(files));
    // The connection is never used, and so ends with the process at its other end.
    socket?.on('data', () => {});
    if (socket) running.push({ files, record, ended: new Promise<void>((resolve) => socket.on('close', resolve)) });
    else if (record) files.remove();
  }
  return running;
}
