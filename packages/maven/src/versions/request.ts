/** What one dependency or constraint asks of a module's version: a rich version, in Gradle's words. */
export interface VersionRequest {
  /** A version or a selector, such as `[1.0,2.0)` or `1.+`. Without one, something else has to supply it. */
  readonly version?: string;
  /** Nothing outside `version` will do, and what the asker's own dependencies ask does not count. */
  readonly isStrict?: boolean;
  /** Counts only where what is required leaves a choice. */
  readonly preferred?: string;
  /** Versions or selectors that must not be chosen. */
  readonly rejected?: readonly string[];
}

export const EVERY_VERSION = '+';

/** Reads a version or a selector. `1.0!!` is strict, and `[1,2)!!1.5` also prefers 1.5. */
export function parseVersion(text: string): VersionRequest {
  const [version, preferred] = text.split('!!').map((part) => part.trim());
  if (!version || preferred === undefined) return { version: version || undefined };
  return { version, isStrict: true, preferred: preferred || undefined };
}

/** As Gradle prints it, such as `1.0` or `{strictly [1,2); prefer 1.5}`. `undefined` if it asks nothing. */
export function describeRequest({ version, isStrict, preferred, rejected = [] }: VersionRequest): string | undefined {
  if (!isStrict && !preferred && rejected.length === 0) return version;
  const parts = [
    version && `${isStrict ? 'strictly' : 'require'} ${version}`,
    preferred && `prefer ${preferred}`,
    rejected.length > 0 && `reject ${describeRejected({ rejected })}`,
  ];
  return `{${parts.filter(Boolean).join('; ')}}`;
}

export function describeRejected(request: VersionRequest): string | undefined {
  return rejectsAll(request) ? 'all versions' : request.rejected?.join(' & ');
}

export function rejectsAll({ rejected = [] }: VersionRequest): boolean {
  return rejected.includes(EVERY_VERSION);
}
