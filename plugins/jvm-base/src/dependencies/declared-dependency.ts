import type { Origin } from '@treadle/core';
import type { ModuleDependency } from '@treadle/maven';

/** A dependency as the build declares it, before any repository is asked. */
export interface DeclaredDependency {
  /** A `platform` brings versions instead of files. A `constraint` counts only if something else needs its target. */
  readonly kind: 'library' | 'platform' | 'constraint';
  readonly target:
    | { readonly type: 'files' }
    | { readonly type: 'project'; readonly path: string }
    | {
        readonly type: 'module';
        readonly group: string;
        readonly name: string;
        /** A version, or a selector such as `[1,2)` or `1.+`. */
        readonly version?: string;
        /** Whether nothing outside `version` will do. */
        readonly isStrict: boolean;
        readonly preferred?: string;
        readonly rejected: readonly string[];
        /** Set if one file is wanted in place of the module's usual ones. */
        readonly artifact?: { readonly classifier?: string; readonly extension: string };
      };
  /** Set by `enforcedPlatform`. */
  readonly isEnforced: boolean;
  /** Its own, and those of its configuration. Either part may be `*`. */
  readonly exclusions: readonly { readonly group: string; readonly name: string }[];
  readonly origin: Origin;
}

export function moduleTarget(module: ModuleDependency): DeclaredDependency['target'] {
  const { group, name, version, isStrict = false, preferred, rejected = [], artifact } = module;
  return { type: 'module', group, name, version, isStrict, preferred, rejected, artifact };
}
