import type { Readable } from 'node:stream';
import type { ClientState } from '../protocol.ts';

/** Makes this process look like the client's, to all that a build may ask of it. */
export function applyClientState(
  { argv, cwd, environment, umask, terminals }: ClientState,
  input: () => Readable,
): void {
  process.chdir(cwd);
  process.umask(umask);
  process.argv.splice(2, Infinity, ...argv);
  process.exitCode = undefined;
  for (const name of Object.keys(process.env)) if (!Object.hasOwn(environment, name)) delete process.env[name];
  for (const [name, value] of Object.entries(environment)) if (process.env[name] !== value) process.env[name] = value;

  const traitsOf = (name: keyof typeof terminals): object => {
    const size = terminals[name];
    return { isTTY: size ? true : undefined, columns: size?.columns, rows: size?.rows };
  };
  for (const name of ['stdout', 'stderr'] as const) Object.assign(process[name], traitsOf(name));
  Object.defineProperty(process, 'stdin', { configurable: true, get: () => Object.assign(input(), traitsOf('stdin')) });
}
