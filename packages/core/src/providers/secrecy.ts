import { AsyncLocalStorage } from 'node:async_hooks';
import { currentConfigurationReads, type SettingReads } from './configuration-scope.ts';

/** What one build has read as secrets. Each build has its own, which goes when the build does. */
export class Secrets {
  /** With these, a secret is also recognised where a script has copied it out of its provider. */
  readonly values = new Set<string>();
  readonly #readers = new WeakSet<SettingReads>();

  add(value: unknown): void {
    if (typeof value === 'string' && value !== '') this.values.add(value);
    const reads = currentConfigurationReads();
    if (reads) this.#readers.add(reads);
  }

  /** Whether the code behind these reads has had a secret in its hands, and so could have put it anywhere. */
  wereSeenBy(reads: SettingReads): boolean {
    return this.#readers.has(reads) || [...reads].some(([key, value]) => key.startsWith('env:') && value !== undefined);
  }
}

/** Follows async calls, so that a provider finds the build that reads it. The engine keeps its scopes here. */
export const runningBuild = new AsyncLocalStorage<{ readonly secrets?: Secrets } | undefined>();

// Secrecy follows evaluation, not types, so that it survives any function that a value is passed through.
let evaluation: { secret: boolean } | undefined;

export function noteSecretRead(value?: unknown): void {
  if (evaluation) evaluation.secret = true;
  if (value !== undefined) runningBuild.getStore()?.secrets?.add(value);
}

/** Evaluates `read` and tells whether a secret or an environment variable went into its value. */
export function readTrackingSecrets<T>(read: () => T): { value: T; secret: boolean } {
  const [outer, own] = [evaluation, { secret: false }];
  evaluation = own;
  try {
    return { value: read(), secret: own.secret };
  } finally {
    evaluation = outer;
    if (own.secret) noteSecretRead();
  }
}
