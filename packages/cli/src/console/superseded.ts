/** Why `--continuous` stops a build to start the next. Unlike Ctrl-C, that is all in order. */
export class Superseded extends Error {
  constructor() {
    super('The build was stopped, to build again.');
  }
}

export function wasSuperseded(signal: AbortSignal | undefined): boolean {
  return signal?.reason instanceof Superseded;
}
