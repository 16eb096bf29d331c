import {
  DefaultTask,
  type Directory,
  type FileSystemLocation,
  Input,
  InputFiles,
  isWithin,
  type Lazy,
  type Property,
  type Provider,
  TaskAction,
} from '@treadle/core';

/** An argument of a process. A file or a folder stands for its absolute path. */
export type Argument = string | FileSystemLocation;

/** Runs a process, without a shell. Declare its files with `inputs` and `outputs` to let it be up to date. */
export class Exec extends DefaultTask {
  /** A path from the working folder, or a name to look for on the `PATH`. */
  @Input readonly executable!: Property<Argument>;
  @Input readonly args = this.project.objects.listProperty<Argument>();
  /** Default: the project's folder. */
  @Input readonly workingDirectory = this.project.objects.directoryProperty().convention('.');
  /** Added to the build's environment. Only these variables count as inputs. */
  @Input readonly environment = this.project.objects.mapProperty<string>();
  /** Default: an exit code other than 0 fails the task. */
  @Input readonly ignoreExitCode = this.project.objects.property<boolean>().convention(false);

  /** Sets the executable and the arguments. */
  commandLine(executable: Lazy<Argument>, ...args: Lazy<Argument>[]): this {
    this.executable.set(executable);
    this.args.set([]);
    this.args.add(...args);
    return this;
  }

  /** A script of the build's own is as much an input as the arguments are. */
  @InputFiles
  protected get script(): Provider<string[]> {
    return this.executable.zip(this.workingDirectory, (executable, folder: Directory) => {
      const { path } = folder.file(String(executable));
      return /[/\\]/.test(String(executable)) && isWithin(this.project.context.rootDirectory, path) ? [path] : [];
    });
  }

  @TaskAction
  protected async exec(): Promise<void> {
    await this.project.exec({
      command: String(this.executable.get()),
      args: this.args.get().map(String),
      workingDirectory: this.workingDirectory.get().path,
      environment: this.environment.get(),
      ignoreExitCode: this.ignoreExitCode.get(),
    });
  }
}
