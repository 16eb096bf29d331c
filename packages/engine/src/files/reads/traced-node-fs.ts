import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileAccess, ReadRecord } from './read-record.ts';

type Accesses = (args: unknown[]) => readonly (FileAccess | undefined)[];

const always =
  (...accesses: (FileAccess | undefined)[]): Accesses =>
  () =>
    accesses;

const WRITING_FLAGS = fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT;
const opening: Accesses = ([, flags]) => {
  const writes =
    typeof flags === 'number' ? (flags & WRITING_FLAGS) !== 0 : typeof flags === 'string' && /[wa+]/.test(flags);
  return [writes ? 'write' : 'read'];
};

/** For each function, what it does to each of its arguments. The `Sync` and promise forms are the same. */
const FUNCTIONS: Readonly<Record<string, Accesses>> = {
  ...sameFor('readFile createReadStream openAsBlob', always('read')),
  ...sameFor('stat lstat exists access readlink', always('look')),
  ...sameFor('readdir opendir', always('list')),
  ...sameFor('writeFile appendFile createWriteStream truncate unlink rm rmdir chmod chown utimes', always('write')),
  ...sameFor('mkdir mkdtemp', always('make-folder')),
  ...sameFor('copyFile cp link', always('read', 'write')),
  rename: always('write', 'write'),
  symlink: always(undefined, 'write'),
  open: opening,
};

function sameFor(names: string, accesses: Accesses): Record<string, Accesses> {
  return Object.fromEntries(names.split(' ').map((name) => [name, accesses]));
}

let users = 0;
let unpatch: () => void;

/** Notes calls into `node:fs` in the record of the moment, until the returned function is called. */
export function traceNodeFs(current: () => ReadRecord | undefined): () => void {
  // Tests run several builds in one process, which need not end in the order in which they began.
  if (users++ === 0) unpatch = patchNodeFs(current);
  return () => {
    if (--users === 0) unpatch();
  };
}

function patchNodeFs(current: () => ReadRecord | undefined): () => void {
  const restorers: (() => void)[] = [];
  function patch(owner: object, name: string, accessesOf: Accesses): void {
    const original: unknown = Reflect.get(owner, name);
    if (typeof original !== 'function') return;
    const traced = new Proxy(original, {
      apply(target, self, args) {
        const record = current();
        record?.markUnverifiable('node:fs was used');
        for (const [index, access] of record ? accessesOf(args).entries() : []) {
          const path = pathOf(args[index]);
          if (access && path) record?.noteUse(path, access);
        }
        return Reflect.apply(target, self, args);
      },
    });
    Reflect.set(owner, name, traced);
    restorers.push(() => Reflect.set(owner, name, original));
  }

  for (const [name, accesses] of Object.entries(FUNCTIONS)) {
    patch(fs, name, accesses);
    patch(fs, `${name}Sync`, accesses);
    patch(fs.promises, name, accesses);
  }
  syncBuiltinESMExports();
  return () => {
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
  };
}

/** `undefined` for a file descriptor, whose file was reported when it was opened. */
function pathOf(argument: unknown): string | undefined {
  if (argument instanceof URL) return argument.protocol === 'file:' ? resolve(fileURLToPath(argument)) : undefined;
  return typeof argument === 'string' || Buffer.isBuffer(argument) ? resolve(argument.toString()) : undefined;
}
