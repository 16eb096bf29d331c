// The files that a wrapper consists of also do the work here, so that a pin is read and installed in one way.
import { createRequire } from 'node:module';
import { BuildError } from '@treadle/core';
import { templatePath } from '../../installation/cli-package.ts';

/** Which Treadle to run. It has one of `version`, `tarball` and `checkout`. Paths start at the build's root. */
export interface Pin {
  readonly version?: string;
  readonly tarball?: string;
  readonly sha256?: string;
  readonly checkout?: string;
  /** The tarball itself, if it is yet to be written with the wrapper. */
  readonly content?: Uint8Array;
}

const load = (name: string): never => createRequire(import.meta.url)(templatePath(`wrapper/${name}`)) as never;

export const launcher: {
  readonly PIN_FORMAT: number;
  readonly VERSION: RegExp;
  readPin(root: string): Pin;
  provide(pin: Pin, root: string, isOffline: boolean): Promise<string>;
} = load('launch.cjs');

export const installer: {
  checksumOf(bytes: Uint8Array): string;
  isUrl(location: string): boolean;
  readTarball(location: string, root: string, isOffline: boolean): Promise<Uint8Array>;
} = load('install.cjs');

/** Those files import nothing of Treadle's, and throw plain errors with a `hint`. */
export function rethrowAsProblem(error: Error & { hint?: string }): never {
  throw error.hint ? new BuildError({ code: 'wrapper-failed', message: error.message, hint: error.hint }) : error;
}
