import { CoreCheck } from '../packages/core-check.ts';
import { LoadedCode } from '../packages/loaded-code.ts';
import { PackageCode } from '../packages/package-code.ts';
import { PackageFinder } from '../packages/package-finder.ts';
import { PackageImporter } from '../packages/package-importer.ts';
import { ScriptCompiler } from './script-compiler.ts';
import { StackMapper } from './stack-mapper.ts';

/** All that the loader keeps beyond one build, since Node cannot unload a package. A process or thread makes one. */
export class ScriptRuntime {
  readonly code: LoadedCode = new LoadedCode();
  readonly compiler: ScriptCompiler = new ScriptCompiler();
  readonly stacks: StackMapper = new StackMapper();
  readonly packages: PackageFinder;
  readonly packageCode: PackageCode;
  readonly core: CoreCheck;
  readonly importer: PackageImporter;

  /** Scripts get core, and any public package that the build lacks, from what the package in `cliDirectory` depends on. */
  constructor(cliDirectory: string) {
    this.packages = new PackageFinder(cliDirectory, this.code);
    this.packageCode = new PackageCode(this.packages);
    this.core = new CoreCheck(this.packages);
    this.importer = new PackageImporter(this.packages);
  }
}
