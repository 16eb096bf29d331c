import { DefaultTask, Input, type Property, TaskAction } from '@treadle/core';
import { packageOf } from '../packages/package-set.ts';
import { declareToolInputs } from '../tools/package-inputs.ts';
import { runScript } from './run-script.ts';

/** Runs a script of `package.json`, once the packages that it depends on are built. */
export class PackageScript extends DefaultTask {
  /** The script's name. */
  @Input readonly script!: Property<string>;
  /** Added to the end of the script's command. */
  @Input readonly args = this.project.objects.listProperty<string>();
  /** Added to the build's environment. */
  @Input readonly environment = this.project.objects.mapProperty<string>();

  readonly #package = packageOf(this.project);

  constructor() {
    super();
    this.inputs.file(this.#package.manifestFile).withName('manifest');
    declareToolInputs(this, this.#package, 'builtBefore');
  }

  @TaskAction
  protected run(): Promise<void> {
    return runScript(this.#package, this.script.get(), this.args.get(), { environment: this.environment.get() });
  }
}
