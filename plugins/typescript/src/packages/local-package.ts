import { join } from 'node:path';
import {
  BuildError,
  type ConfigurableFileCollection,
  type FileCollection,
  type FileSource,
  isWithin,
  type Project,
  type RegularFileProperty,
  type TaskProvider,
} from '@treadle/core';
import { MANIFEST, type PackageManifest, readManifest } from '../npm/manifest.ts';
import type { Workspace } from '../npm/workspace.ts';
import { type ReadText, textReader } from '../support/data-files.ts';
import { once } from '../support/once.ts';
import { patternsBelow } from '../support/paths.ts';
import { defaultTsConfig } from '../tsconfig/default-tsconfig.ts';
import { importableFiles } from './importable-files.ts';
import { type PackageSet, packageSet, projectFolders } from './package-set.ts';
import { thirdPartyPackages } from './third-party.ts';
import { summarizeTsConfigs, type TsConfigSummary } from './tsconfig-summary.ts';

/** What tools leave in a package, and none reads as a source. */
const LEFT_BY_TOOLS = ['**/node_modules', 'coverage', '.turbo', '.cache', '.eslintcache', '**/*.tsbuildinfo', '*.log'];
/** What neither a bundle nor another package is made from. */
const NOT_SHIPPED = ['**/*.{test,spec}.{ts,tsx,mts,cts,js,jsx,mjs,cjs}', '{README,CHANGELOG}.md', '*.treadle.ts'];

/** A project that has the plugin, as its own tasks and those of its dependents see it. */
export class LocalPackage {
  readonly directory: string;
  readonly read: ReadText;
  readonly manifest: PackageManifest;
  readonly set: PackageSet;
  readonly workspace: Workspace;
  readonly tsconfig: RegularFileProperty;
  readonly generatedSources: ConfigurableFileCollection;
  /** What was given to `generatedSources`. A script among these cannot wait for the others. */
  readonly generators = new Set<unknown>();
  /** What tsc writes. */
  readonly compiled: ConfigurableFileCollection;
  readonly artifacts: ConfigurableFileCollection;
  /** The scripts that have a task. */
  readonly scripts = new Set<string>();
  /** The absolute paths that its scripts write. */
  readonly scriptOutputs: string[] = [];
  /** The task that makes the artifacts in place of tsc. */
  builder: TaskProvider | undefined;
  /** Not to be asked before the packages are installed, as a tsconfig may extend one of them. */
  readonly tsconfigs: () => TsConfigSummary = once(() => summarizeTsConfigs(this));

  readonly importableFiles: () => Promise<FileSource> = once(() => importableFiles(this));
  readonly thirdParty: () => string = once(() => thirdPartyPackages(this));

  constructor(readonly project: Project) {
    this.directory = project.layout.projectDirectory.path;
    this.read = textReader(project);
    const manifest = readManifest(this.read, this.directory);
    if (!manifest) {
      throw new BuildError({
        code: 'missing-manifest',
        message: `Project '${project.path}' applies the 'typescript' plugin, but has no ${MANIFEST}.`,
        hint: "Create one in the project's folder, as 'npm init' does.",
      });
    }
    this.manifest = manifest;
    this.set = project.service(packageSet);
    this.workspace = this.set.workspaceOf(project);
    this.tsconfig = project.objects.fileProperty().convention(defaultTsConfig(manifest));
    this.generatedSources = project.files();
    this.compiled = project.files();
    this.artifacts = project.files(this.compiled);
    this.set.byDirectory.set(this.directory, this);
  }

  get manifestFile(): string {
    return join(this.directory, MANIFEST);
  }

  /** The root of the build or of the workspace, whichever holds the other. */
  get top(): string {
    const { rootDirectory } = this.project.context;
    return isWithin(rootDirectory, this.workspace.root) ? rootDirectory : this.workspace.root;
  }

  get install(): TaskProvider {
    return this.set.installs.get(this.workspace) as TaskProvider;
  }

  /** Where tsc and the scripts write. */
  outputs(): string[] {
    return [...this.tsconfigs().outputs, ...this.scriptOutputs];
  }

  /** All that is in its folder, apart from outputs and other projects. */
  readonly sources = once((): FileCollection => {
    const { project, directory } = this;
    const tree = once(() => {
      const others = [project.layout.buildDirectory.get().path, ...this.outputs(), ...projectFolders(project)];
      return project.fileTree(directory, { exclude: [...LEFT_BY_TOOLS, ...patternsBelow(directory, others)] });
    });
    return project.files(tree);
  });

  readonly shippedSources = once((): FileCollection => this.sources().matching({ exclude: NOT_SHIPPED }));

  /** What another package may load of it. */
  runtimeFiles(): FileCollection {
    return this.project.files(
      this.shippedSources(),
      this.generatedSources,
      this.artifacts,
      () => this.tsconfigs().files,
    );
  }

  /** What another package compiles against. Anything else that tsc reads of it is noted when that happens. */
  readonly declarations = once((): FileCollection => {
    const declarations = this.artifacts.matching({ include: '**/*.d.{ts,mts,cts}' });
    return this.project.files(this.manifestFile, declarations).builtBy(this.generatedSources);
  });
}
