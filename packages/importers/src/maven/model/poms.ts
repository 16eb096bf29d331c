import type { Coordinates, PomDependency } from '@treadle/maven/host';

/** Asks for a Maven build's effective POMs. */
export interface MavenBuildQuestion {
  readonly pomFile: string;
  /** As Maven's `-D` and `-P` give them. A profile that starts with `!` is switched off. */
  readonly properties: Readonly<Record<string, string>>;
  readonly profiles: readonly string[];
  /** The folder that holds a folder of downloads for each repository. */
  readonly downloads: string;
  readonly settingsFile: string;
  readonly offline: boolean;
}

/** It has modules, the root first, or else a problem. */
export interface MavenBuild {
  readonly modules: readonly MavenModule[];
  readonly problem?: { readonly message: string; readonly place: PomPlace };
  /** The POMs whose bytes did not fit their encoding, and were read as Windows-1252. */
  readonly guessedEncodings: readonly string[];
}

/** A line of one of the build's own POMs, or else the `group:name:version` of a published one. */
export interface PomPlace {
  readonly file?: string;
  readonly line?: number;
  readonly published?: string;
}

/** An effective POM. Its folders are absolute. */
export interface MavenModule extends Required<Pick<Coordinates, 'group' | 'name' | 'version'>> {
  readonly file: string;
  readonly packaging: string;
  /** Its properties, and what expressions such as `project.build.finalName` stand for. */
  readonly values: Readonly<Record<string, string>>;
  /** The files of `<filters>`, and what they hold. */
  readonly filters: readonly { readonly file: string; readonly values?: Readonly<Record<string, string>> }[];
  readonly resources: readonly MavenResource[];
  readonly testResources: readonly MavenResource[];
  readonly dependencies: readonly DeclaredDependency[];
  /** By `group:name`. */
  readonly managedVersions: Readonly<Record<string, string>>;
  /** The BOMs that it imports from repositories, and then its nearest published parent. */
  readonly boms: readonly MavenBom[];
  /** By the name of a dependency, the properties that the build's own POMs give as its version. */
  readonly versionProperties: Readonly<Record<string, readonly string[]>>;
  readonly repositories: readonly MavenRepository[];
  readonly plugins: readonly MavenPlugin[];
  readonly managedPlugins: readonly MavenPlugin[];
  readonly profiles: readonly MavenProfile[];
  /** Parts of the POM of which it is enough to know that they are there, such as `distributionManagement`. */
  readonly otherParts: readonly { readonly name: string; readonly place: PomPlace }[];
  /** All that Maven puts on any class path, nearest first. Without it, `unresolved` says why. */
  readonly resolved?: readonly ResolvedDependency[];
  readonly unresolved?: string;
}

export interface DeclaredDependency {
  readonly dependency: PomDependency;
  readonly systemPath?: string;
  /** Whether the build's own POMs give the version, and not a published parent or BOM. */
  readonly hasOwnVersion: boolean;
  readonly place: PomPlace;
}

export interface ResolvedDependency {
  readonly dependency: PomDependency;
  /** Whether its jar offers annotation processors. */
  readonly hasProcessors: boolean;
}

export interface MavenBom extends Required<Pick<Coordinates, 'group' | 'name' | 'version'>> {
  /** By `group:name`, for all scopes. */
  readonly versions: Readonly<Record<string, string>>;
}

export interface MavenResource {
  readonly directory: string;
  readonly targetPath?: string;
  readonly filtering: boolean;
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

export interface MavenRepository {
  readonly id: string;
  /** Left out for Maven's default repository. */
  readonly url?: string;
  readonly hasReleases: boolean;
}

export interface MavenPlugin {
  readonly group: string;
  readonly name: string;
  readonly version?: string;
  readonly hasDependencies: boolean;
  readonly isExtension: boolean;
  readonly configuration?: PomElement;
  readonly executions: readonly MavenExecution[];
  readonly place: PomPlace;
}

export interface MavenExecution {
  readonly id: string;
  readonly phase?: string;
  readonly goals: readonly string[];
  /** It includes the plugin's own. */
  readonly configuration?: PomElement;
  readonly place: PomPlace;
}

export interface PomElement {
  readonly name: string;
  readonly value?: string;
  readonly children: readonly PomElement[];
  readonly place: PomPlace;
}

export interface MavenProfile {
  readonly id: string;
  readonly isActive: boolean;
  /** Whether the JDK, the system or a file decides that. */
  readonly dependsOnMachine: boolean;
  readonly place: PomPlace;
}
