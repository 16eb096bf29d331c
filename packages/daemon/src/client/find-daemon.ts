import { closeSync, openSync } from 'node:fs';
import { Channel, type StartArguments, type ToClient, type ToDaemon } from '../protocol.ts';
import { DaemonFiles, type DaemonRegistry, killDaemon } from '../registry.ts';
import { connect } from './connect.ts';

const TIME_TO_ANSWER_MS = 4000;
const TIME_TO_START_MS = 30_000;
/** What Node and the system's libraries read once, when a process starts. */
const READ_AT_START = /^(NODE_(?!ENV$)|UV_|LD_|DYLD_|LC_|LANG|SSL_|OPENSSL_|ESBUILD_|TREADLE_DAEMON_IDLE)/;
/** On a roomy machine V8 would otherwise let garbage grow to three times what is in use. */
const NODE_FLAGS = ['--min-semi-space-size=16', '--heap-growing-percent=60'];

export interface DaemonSpec {
  readonly root: string;
  /** The module that calls `serve`. */
  readonly program: string;
  /** The file in the registry's folder that a command in `root` touches when it starts. */
  readonly startFileName: string;
}

/** A daemon that waits for this client's build. */
export interface Reserved {
  readonly files: DaemonFiles;
  readonly pid: number;
  readonly channel: Channel<ToDaemon, ToClient>;
}

/** An idle daemon of this build, or else a new one. Dead and hung ones are removed on the way. */
export async function findDaemon(registry: DaemonRegistry, spec: DaemonSpec): Promise<Reserved | undefined> {
  const key = keyOf(spec, registry.space);
  for (const files of registry.list(key)) {
    const daemon = await reserve(files, spec.root);
    if (daemon) return daemon;
  }
  // Names sort by age, so the oldest and warmest is always asked first.
  const files = new DaemonFiles(registry, `${key}-${Date.now().toString(36)}${process.pid.toString(36)}`);
  if (await start(files, spec).catch(() => false)) return reserve(files, spec.root);
  files.remove();
  return undefined;
}

/** Stands for all that a daemon cannot take over from a client once it has started. */
function keyOf({ root, program }: DaemonSpec, space: string): string {
  const variables = Object.keys(process.env)
    .filter((name) => READ_AT_START.test(name))
    .sort()
    .map((name) => [name, process.env[name]]);
  const { execPath, execArgv, version } = process;
  const groups = [process.getgid?.(), process.getgroups?.()];
  const text = JSON.stringify([root, program, execPath, execArgv, version, space, groups, variables]);
  // Two rounds of FNV-1a, since loading node:crypto would take longer than all the rest.
  return [0x01000193, 0x5bd1e995]
    .map((prime) => {
      let hash = 0x811c9dc5;
      for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), prime);
      return (hash >>> 0).toString(36).padStart(7, '0');
    })
    .join('');
}

async function reserve(files: DaemonFiles, root: string): Promise<Reserved | undefined> {
  const record = files.read();
  if (record?.root !== root || files.isBusy()) return undefined;
  const socket = await connect(files);
  if (!socket) return void files.remove();

  const channel = new Channel<ToDaemon, ToClient>(socket);
  channel.send({ type: 'hello', token: record.token, pid: process.pid, ageMs: process.uptime() * 1000 });
  const answer = await new Promise<ToClient['type'] | 'gone' | 'silent'>((resolve) => {
    // The extra turn lets an answer be read first, should this process have been held up itself.
    setTimeout(() => setImmediate(resolve, 'silent'), TIME_TO_ANSWER_MS).unref();
    socket.on('close', () => resolve('gone'));
    channel.onMessage = ({ type }) => resolve(type);
  });
  if (answer === 'ready') return { files, pid: record.pid, channel };
  if (answer === 'silent' && !files.isBusy()) {
    killDaemon(record.pid);
    files.remove();
  }
  socket.destroy();
  return undefined;
}

/** The daemon closes its fourth stream when it listens, and so does its death. */
async function start(files: DaemonFiles, { root, program, startFileName }: DaemonSpec): Promise<boolean> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const outputs = (['out', 'err'] as const).map((stream) => openSync(files.path(stream), 'a', 0o600));
  const args: StartArguments = [files.registry.home, files.name, root, startFileName];
  const child = spawn(process.execPath, [...process.execArgv, ...NODE_FLAGS, program, ...args], {
    cwd: files.registry.folder,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', ...outputs, 'pipe'],
  });
  outputs.forEach(closeSync);
  child.unref();
  await new Promise((resolve, reject) => {
    setTimeout(resolve, TIME_TO_START_MS).unref();
    child.once('error', reject).stdio[3]?.on('error', resolve).on('close', resolve).on('data', resolve);
  });
  child.stdio[3]?.destroy();
  if (files.read()) return true;
  child.kill('SIGKILL');
  return false;
}
