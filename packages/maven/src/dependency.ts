import type { Origin } from '@treadle/core';

/** Whether a class path is for compiling or for running. */
export type Usage = 'api' | 'runtime';

/** Either part may be `*`. */
export interface Exclusion {
  readonly group: string;
  readonly name: string;
}

/** One file of a module. */
export interface Artifact {
  readonly classifier?: string;
  readonly extension: string;
}

export interface ModuleDependency {
  /** A `platform` brings versions instead of files. A `constraint` counts only if something else needs the module. */
  readonly kind: 'library' | 'platform' | 'constraint';
  readonly group: string;
  readonly name: string;
  /** A version or a selector, such as `[1.0,2.0)` or `1.+`. Without one, a platform has to supply it. */
  readonly version?: string;
  /** Asks for this file instead of the module's usual ones. */
  readonly artifact?: Artifact;
  readonly exclusions?: readonly Exclusion[];
  /** Whether the versions of a platform are strict. */
  readonly isEnforced?: boolean;
  /** Where the build declares it. */
  readonly origin?: Origin;
}

/** Something that the build itself supplies, such as another project. `Files` stands for whatever it contributes. */
export interface LocalDependency<Files> {
  readonly kind: 'local';
  /** Equal ids are one component. */
  readonly id: string;
  /** Set for plain files, whose id means nothing to the user. */
  readonly isAnonymous?: boolean;
  readonly files: Files;
  readonly exclusions?: readonly Exclusion[];
  dependencies(): readonly Dependency<Files>[];
}

export type Dependency<Files> = ModuleDependency | LocalDependency<Files>;

export interface ModuleVersion {
  readonly group: string;
  readonly name: string;
  readonly version: string;
}

export function moduleKey({ group, name }: Exclusion): string {
  return `${group}:${name}`;
}

export function describeModule({ group, name, version }: Exclusion & { readonly version?: string }): string {
  return version ? `${group}:${name}:${version}` : `${group}:${name}`;
}
