/** A recorded call stack. A problem that has one as its location points at the user's line in it. */
export interface Origin {
  readonly stack: string;
}

// Deep enough to get from a plugin that other plugins applied back to the script.
const FRAMES = 32;

/** Records who is calling. It is cheap, because the stack is turned into text only when read. */
export function captureOrigin(): Origin {
  const limit = Error.stackTraceLimit;
  const origin = {};
  Error.stackTraceLimit = FRAMES;
  Error.captureStackTrace(origin, captureOrigin);
  Error.stackTraceLimit = limit;
  return origin as Origin;
}

/** Until it is read, a stack holds on to its functions. In a module's variable it would keep a whole build in memory. */
export function lasting({ stack }: Origin): Origin {
  return { stack };
}
