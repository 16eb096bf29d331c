import type { Download } from '@treadle/core';

/** What the worker can be asked, with each request's parameters and result. The Java records mirror these. */
export interface Requests {
  describeModule: { parameters: RepositoryQuestion; result: RepositoryAnswer<AboutModule> };
  readModule: { parameters: RepositoryQuestion; result: RepositoryAnswer<PublishedModule> };
  /** The importer has its types. */
  readMavenBuild: { parameters: object; result: unknown };
  fetchFile: { parameters: RepositoryQuestion; result: RepositoryAnswer<string> };
  listVersions: { parameters: RepositoryQuestion; result: RepositoryAnswer<readonly string[]> };
  publish: { parameters: Publication; result: PublicationResult };
}

/** What the worker tells on the way: the name of a file that it uploads, or how far a download is. */
export type ProgressOf<Method extends keyof Requests> = Method extends 'publish' ? string : Download;

export interface RepositoryQuestion {
  /** Asked in order. One without a `url` is Maven's default; `directory` is where its files are on this machine. */
  readonly repositories: readonly { readonly id: string; readonly url?: string; readonly directory: string }[];
  readonly coordinates: Coordinates;
  readonly settingsFile: string;
  readonly offline: boolean;
}

export interface Coordinates {
  readonly group: string;
  readonly name: string;
  readonly version?: string;
  readonly classifier?: string;
  readonly extension?: string;
}

export interface RepositoryAnswer<T> {
  readonly found?: T;
  readonly refusals: readonly { readonly repository: string; readonly answer: string; readonly isAbsent: boolean }[];
  /** The paths in `file:` repositories that the answer depends on. */
  readonly consulted: readonly string[];
  readonly warnings: readonly string[];
}

export interface Publication {
  /** Sent in this order. */
  readonly files: readonly { readonly coordinates: Coordinates; readonly path: string }[];
  /** Left out for Maven's local repository. `directory` is set if it is a folder. */
  readonly repository?: { readonly id: string; readonly url: string; readonly directory?: string };
  /** Where Maven's local repository is, if the settings are not to say. */
  readonly localRepository?: string;
  readonly settingsFile: string;
}

export interface PublicationResult {
  /** The repository's URL or folder. */
  readonly destination?: string;
  readonly failure?: {
    readonly reason: string;
    /** The path in the repository that could not be read or written. */
    readonly file?: string;
    readonly status?: number;
    /** Whether the file is metadata that could not be merged. */
    readonly isDamaged: boolean;
    readonly hadCredentials: boolean;
  };
  readonly warnings: readonly string[];
}

export interface PublishedModule {
  /** The index of the repository that has it. */
  readonly repository: number;
  readonly gradleMetadata?: string;
  readonly pom?: Pom;
}

export interface AboutModule {
  readonly description?: string;
  readonly licenses: readonly { readonly name?: string; readonly url?: string }[];
}

export interface Pom {
  readonly packaging: string;
  readonly dependencies: readonly PomDependency[];
  readonly managed: readonly PomDependency[];
  readonly relocation?: Partial<Coordinates>;
}

export interface PomDependency {
  readonly group: string;
  readonly name: string;
  readonly version?: string;
  readonly classifier?: string;
  readonly type?: string;
  readonly scope?: string;
  readonly optional: boolean;
  readonly exclusions: readonly { readonly group?: string; readonly name?: string }[];
}
