import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { decodeText } from '@treadle/core/host';
import { attempt } from '@treadle/engine/system';

/** The content of files, by their path from the build's root. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** A link that leads nowhere takes its name too. */
export function isTaken(path: string): boolean {
  return attempt(() => lstatSync(path)) !== undefined;
}

export function readText(file: string): string | undefined {
  return isTaken(file) ? decodeText(readFileSync(file), file) : undefined;
}

/** A script that names its interpreter is meant to be run. */
export function modeOf(content: string | Uint8Array): number {
  return typeof content === 'string' && content.startsWith('#!') ? 0o777 : 0o666;
}

/** Whoever reads or runs the file meanwhile gets all of the old one, or all of the new. */
export function replaceFile(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${process.pid}.part`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, content, { mode: modeOf(content) });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** The way from a folder to a path, as it is written in files that every system reads. */
export function portablePath(from: string, to: string): string {
  const path = relative(from, to);
  return (isAbsolute(path) || path.startsWith(`..${sep}`) || path === '..' ? path : `./${path}`).replaceAll(sep, '/');
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
