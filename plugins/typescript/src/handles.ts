import type { ConfigurableFileCollection, FileSource, RegularFileProperty, TaskProvider } from '@treadle/core';
import type { BaseHandles } from '@treadle/plugin-base';
import type { Bundle } from './bundle/bundle.ts';
import type { TypeScriptCompile } from './compile/typescript-compile.ts';
import type { InstallPackages } from './install/install-packages.ts';
import type { PackageManifest } from './npm/manifest.ts';
import type { Pack } from './pack/pack.ts';
import type { PackageScript } from './scripts/package-script.ts';
import type { ScriptOptions } from './scripts/register-script.ts';
import type { TypeScriptTest } from './testing/typescript-test.ts';

/** What applying `typescript` returns. */
export interface TypeScriptHandles {
  readonly tasks: BaseHandles['tasks'] & {
    /** The workspace's one task, which may belong to another project. */
    readonly installPackages: TaskProvider<InstallPackages>;
    readonly compileTypeScript: TaskProvider<TypeScriptCompile>;
    readonly bundle: TaskProvider<Bundle>;
    readonly test: TaskProvider<TypeScriptTest>;
    readonly pack: TaskProvider<Pack>;
  };
  readonly manifest: PackageManifest;
  /** Default: the one that the `build` script gives to `tsc`, or else `tsconfig.json`. */
  readonly tsconfig: RegularFileProperty;
  readonly generatedSources: {
    /** Names tasks that write sources, or their outputs. The tsconfig or an import must lead to the files. */
    from(...sources: FileSource[]): void;
  };
  /** What the package's tests, its tarball and its dependents wait for. Default: the outputs of `tsc`. */
  readonly artifacts: ConfigurableFileCollection;
  /** Makes a task of a script in `package.json`. */
  script(name: string, options?: ScriptOptions): TaskProvider<PackageScript>;
  /** Lets another task make the artifacts. `compileTypeScript` then only checks the types, as part of `check`. */
  buildWith(task: TaskProvider): void;
}
