import type { SettingReads } from './configuration-scope.ts';
import { currentConfigurationReads } from './configuration-scope.ts';

// Secrecy follows evaluation, not types, so that it survives any function that a value is passed through.
let secretReads = 0;
const readersOfSecrets = new WeakSet<SettingReads>();
const secrets = new Set<string>();

/** With the value, the secret is also recognised where a script has copied it out of its provider. */
export function noteSecretRead(value?: unknown): void {
  secretReads++;
  if (typeof value === 'string' && value !== '') secrets.add(value);
  const reads = currentConfigurationReads();
  if (reads && value !== undefined) readersOfSecrets.add(reads);
}

/** Whether the code behind these reads has had a secret in its hands, and so could have put it anywhere. */
export function hasSeenSecret(reads: SettingReads): boolean {
  return (
    readersOfSecrets.has(reads) || [...reads].some(([key, value]) => key.startsWith('env:') && value !== undefined)
  );
}

/** One build's secrets are no business of the next in the same process. */
export function forgetSecrets(): void {
  secrets.clear();
}

export function knownSecrets(): ReadonlySet<string> {
  return secrets;
}

/** Evaluates `read` and tells whether a secret or an environment variable went into its value. */
export function readTrackingSecrets<T>(read: () => T): { value: T; secret: boolean } {
  const before = secretReads;
  const value = read();
  return { value, secret: secretReads !== before };
}
