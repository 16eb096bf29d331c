/** Dependencies that are resolved together, such as those of one class path. */
export interface DependencyGraph {
  readonly name: string;
  /** Whether the project needs these to run, and not only to be built or tested. */
  readonly isRuntime: boolean;
  readonly needs: readonly DependencyEdge[];
}

/** A library or a project in a graph. Graphs may share nodes, and may have cycles. */
export interface DependencyNode {
  /** The type in its package URL, such as `maven` or `npm`. What comes from no registry has none. */
  readonly ecosystem?: string;
  /** A Maven group, or an npm scope with its `@`. */
  readonly group?: string;
  readonly name: string;
  readonly version?: string;
  /** Set for a project of this build. */
  readonly projectPath?: string;
  readonly description?: string;
  /** As its metadata gives them. A name may be an SPDX expression. */
  readonly licenses?: readonly { readonly name?: string; readonly url?: string }[];
  /** In hexadecimal, with algorithms named as `SHA-256` is. `file` tells a library's files apart. */
  readonly checksums?: readonly { readonly algorithm: string; readonly value: string; readonly file?: string }[];
  /** Why it could not be resolved. */
  readonly failure?: string;
  readonly needs: readonly DependencyEdge[];
}

/** What a project or a library asks for, and what it gets. */
export interface DependencyEdge {
  readonly to: DependencyNode;
  /** The version or module that was asked for, if that is not just the one that it got. */
  readonly requested?: string;
  /** Whether it got something that it did not ask for, because another request or a rule won. */
  readonly isOverruled?: boolean;
  /** Whether it only has a say in the version, and does not need the library. */
  readonly isConstraint?: boolean;
}
