import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, isAlive, processSpace } from '@treadle/engine/system';

export const RECORD_FORMAT = 1;

/** What a daemon says of itself, once it listens. */
export interface DaemonRecord {
  readonly format: number;
  readonly pid: number;
  readonly root: string;
  /** The machine and container in which `pid` means something. */
  readonly space: string;
  /** Proves that a client can read the private folder. On Windows the pipe is not in it. */
  readonly token: string;
}

/** `out` and `err` are the daemon's own standard streams, and `busy` names the client that it is serving. */
const EXTENSIONS = ['json', 'sock', 'busy', 'out', 'err'] as const;
// The shortest limit among the systems, that of macOS.
const LONGEST_SOCKET_PATH = 103;

/** The private folder in which a user's daemons have their files. */
export class DaemonRegistry {
  readonly folder: string;
  /** A home folder may be shared between machines, containers and sandboxes. A daemon must not be. */
  readonly space: string = processSpace(['pid', 'mnt', 'net']);

  constructor(readonly home: string) {
    this.folder = join(home, 'daemons');
  }

  /** Creates the folder if need be, and tells whether it is now the user's alone. */
  makePrivate(): boolean {
    const { folder } = this;
    const status = attempt(() => {
      const found = statSync(folder, { throwIfNoEntry: false });
      if (found?.isDirectory() && (found.mode & 0o077) === 0) return found;
      mkdirSync(folder, { recursive: true });
      if (statSync(folder).mode & 0o077) chmodSync(folder, 0o700);
      return statSync(folder);
    });
    const uid = process.getuid?.();
    return status !== undefined && (uid === undefined || (status.uid === uid && (status.mode & 0o077) === 0));
  }

  list(prefix = ''): DaemonFiles[] {
    return (attempt(() => readdirSync(this.folder)) ?? [])
      .filter((name) => name.startsWith(prefix) && name.endsWith('.json'))
      .sort()
      .map((name) => new DaemonFiles(this, name.slice(0, -'.json'.length)));
  }
}

/** The files of one daemon. */
export class DaemonFiles {
  constructor(
    readonly registry: DaemonRegistry,
    readonly name: string,
  ) {}

  path(extension: (typeof EXTENSIONS)[number]): string {
    return join(this.registry.folder, `${this.name}.${extension}`);
  }

  /** The record, unless it is unreadable or of a daemon that this process cannot reach. */
  read(): DaemonRecord | undefined {
    const record: DaemonRecord | undefined = attempt(() => JSON.parse(readFileSync(this.path('json'), 'utf8')));
    return record?.format === RECORD_FORMAT && record.space === this.registry.space ? record : undefined;
  }

  /** Whether a client that is still alive has it. */
  isBusy(): boolean {
    const client = Number(attempt(() => readFileSync(this.path('busy'), 'utf8')));
    return client > 0 && isAlive(client);
  }

  /** Gives `use` the address. One that is too long is made short by working in the folder for a moment. */
  withAddress<T>(use: (address: string) => T): T {
    if (process.platform === 'win32') return use(`\\\\.\\pipe\\treadle-${this.name}`);
    if (Buffer.byteLength(this.path('sock')) <= LONGEST_SOCKET_PATH) return use(this.path('sock'));
    const cwd = process.cwd();
    process.chdir(this.registry.folder);
    try {
      return use(`./${this.name}.sock`);
    } finally {
      process.chdir(cwd);
    }
  }

  remove(): void {
    for (const extension of EXTENSIONS) attempt(() => rmSync(this.path(extension)));
  }
}

/** A daemon leads a process group, which has its JVM and all that its build has started. */
export function killDaemon(pid: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  attempt(() => process.kill(process.platform === 'win32' ? pid : -pid, signal));
}
