import type { FileSource, Origin } from '@treadle/core';
import type { VersionRequest } from '../versions/request.ts';

/** Whether a class path is for compiling or for running. */
export type Usage = 'api' | 'runtime';

/** Modules to leave out. Either part may be `*`. */
export interface Exclusion {
  readonly group: string;
  readonly name: string;
}

/** One file of a module. */
export interface Artifact {
  readonly classifier?: string;
  readonly extension: string;
}

/** A dependency on a module in a repository. */
export interface ModuleDependency extends VersionRequest {
  /** A `platform` brings versions instead of files. A `constraint` counts only if something else needs the module. */
  readonly kind: 'library' | 'platform' | 'constraint';
  readonly group: string;
  readonly name: string;
  /** Asks for this file instead of the module's usual ones. */
  readonly artifact?: Artifact;
  readonly exclusions?: readonly Exclusion[];
  /** Whether the versions of a platform, or this constraint of such a platform, win even over higher ones. */
  readonly isEnforced?: boolean;
  /** Whether the module's strict versions also override what the asker's other dependencies ask. */
  readonly endorsesStrictVersions?: boolean;
  /** What was really asked for, where this module is preferred to another that has the same capability. */
  readonly inPlaceOf?: ModuleDependency;
  /** Where the build declares it. */
  readonly origin?: Origin;
}

/** Something that the build itself supplies, such as another project. `Files` stands for whatever it contributes. */
export interface LocalDependency<Files = FileSource>
  extends Pick<ModuleDependency, 'isEnforced' | 'endorsesStrictVersions'> {
  readonly kind: 'local';
  /** Equal ids are one component. */
  readonly id: string;
  /** Set for plain files, whose id means nothing to the user. */
  readonly isAnonymous?: boolean;
  /** Set for a project of the build. */
  readonly projectPath?: string;
  readonly files: Files;
  readonly exclusions?: readonly Exclusion[];
  dependencies(): readonly Dependency<Files>[];
}

/** What a class path can be asked to hold. */
export type Dependency<Files = FileSource> = ModuleDependency | LocalDependency<Files>;

/** The coordinates of a module. */
export interface ModuleVersion {
  readonly group: string;
  readonly name: string;
  readonly version: string;
}

/** `group:name`. */
export function moduleKey({ group, name }: Exclusion): string {
  return `${group}:${name}`;
}

export function describeModule({ group, name, version }: Exclusion & { readonly version?: string }): string {
  return version ? `${group}:${name}:${version}` : `${group}:${name}`;
}
