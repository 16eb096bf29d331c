import type * as NodeFs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isWithin } from '@treadle/core';
import { walk } from './tree.ts';

/** The files under one root, on disk or in memory. */
export class Folder {
  constructor(
    readonly fs: typeof NodeFs,
    readonly root: string,
  ) {
    fs.mkdirSync(root, { recursive: true });
  }

  path(name = '.'): string {
    return resolve(this.root, name);
  }

  write(files: Readonly<Record<string, string | Uint8Array>>): this {
    for (const [name, content] of Object.entries(files)) {
      const path = this.ownPath(name);
      this.fs.mkdirSync(dirname(path), { recursive: true });
      this.fs.writeFileSync(path, content);
    }
    return this;
  }

  read(name: string): string {
    return this.fs.readFileSync(this.path(name), 'utf8');
  }

  readBytes(name: string): Buffer {
    return this.fs.readFileSync(this.path(name));
  }

  exists(name: string): boolean {
    return this.fs.existsSync(this.path(name));
  }

  list(folder = '.'): string[] {
    const entries = [...walk(this.fs, this.path(folder), () => false)];
    return entries.filter(([, status]) => !status.isDirectory()).map(([name]) => name);
  }

  remove(name: string): this {
    this.fs.rmSync(this.ownPath(name), { recursive: true, force: true });
    return this;
  }

  /** The path of something that is about to be changed. */
  protected ownPath(name: string): string {
    const path = this.path(name);
    if (isWithin(this.root, path)) return path;
    throw new Error(`'${name}' is outside the test's build. Give a path relative to its root.`);
  }
}
