/** Why `--continuous` stops a build to start the next. Unlike Ctrl-C, that is all in order. */
export class Superseded extends Error {
  constructor() {
    super('The build was stopped, to build again.');
  }
}

export function wasSuperseded(signal: AbortSignal | undefined): boolean {
  return signal?.reason instanceof Superseded;
}

/** Why a build that would never end is stopped when nobody reads its output any more. */
export class ReaderGone extends Error {
  constructor() {
    super('The build was stopped, as its output is no longer read.');
  }
}

export function wasReaderGone(signal: AbortSignal | undefined): boolean {
  return signal?.reason instanceof ReaderGone;
}
