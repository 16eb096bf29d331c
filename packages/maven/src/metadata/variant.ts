import type { Artifact, ModuleDependency, ModuleVersion, Usage } from '../coordinates/dependency.ts';

/** What is wanted of a module. */
export interface Wanted {
  readonly kind: 'library' | 'platform';
  readonly usage: Usage;
  /** The Java version that the result has to run on. */
  readonly javaVersion: number;
}

/** The side of a module that fits what is wanted. */
export interface Variant {
  readonly dependencies: readonly ModuleDependency[];
  readonly files: readonly VariantFile[];
  /** Each as `group:name`. Left out where a module provides only its own coordinates. */
  readonly capabilities?: readonly string[];
}

export interface VariantFile extends ModuleVersion, Artifact {
  /** A module of the packaging `pom` usually has no jar, but some do. */
  readonly isOptional?: boolean;
}

/** A module or a file cannot be had. The graph adds who asked for it. */
export class Unresolvable extends Error {
  constructor(
    message: string,
    readonly detail?: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
