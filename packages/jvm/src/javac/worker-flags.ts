import { totalmem } from 'node:os';

// javac has much warm code and few hot loops. At its defaults the optimising compiler competes with it for minutes;
// held to shallow work it is done in seconds, and code that waits for it is not slowed down by profiling meanwhile.
const QUICK_OPTIMISER = [
  '-XX:MaxInlineLevel=3',
  '-XX:FreqInlineSize=50',
  '-XX:InlineSmallCode=600',
  '-XX:-DoEscapeAnalysis',
  '-XX:LoopOptsCount=5',
  '-XX:Tier3DelayOn=1',
  '-XX:Tier3DelayOff=0',
];

const ROOMY_MACHINE_BYTES = 4 * 1024 ** 3;

export function compilerFlags(): string[] {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return [
    '-XX:+IgnoreUnrecognizedVMOptions',
    ...QUICK_OPTIMISER,
    // Most compilations then end before a collection has to copy their trees.
    ...(memory >= ROOMY_MACHINE_BYTES ? ['-Xmn192m', '-XX:+UseTransparentHugePages'] : []),
  ];
}
