import { attempt } from './errors.ts';

/**
 * One of the native modules under Node's own, which are no public API. This is the only place that reaches for them.
 * Each caller says what it gains, and has a fallback for `undefined`: Windows, a later Node, or options that forbid it.
 */
export function nodeBinding<Binding>(name: string, newestKnownNode: number): Binding | undefined {
  if (process.platform === 'win32' || Number.parseInt(process.versions.node, 10) > newestKnownNode) return undefined;
  // Some of Node's options make it warn of this.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  const binding = attempt(() => (process as unknown as { binding(name: string): Binding }).binding(name));
  process.emitWarning = emitWarning;
  return binding;
}
