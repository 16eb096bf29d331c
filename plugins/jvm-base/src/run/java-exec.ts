import { BuildError, Input, Internal, Option, Optional, type Property, TaskAction } from '@treadle/core';
import { existingPaths } from '@treadle/jvm';
import { ForkingTask } from './forking-task.ts';
import { splitArguments } from './split-arguments.ts';

/** Runs a Java program in a JVM of its own. */
export class JavaExec extends ForkingTask {
  @Input readonly mainClass!: Property<string>;
  @Input readonly args = this.project.objects.listProperty<string>();
  /** Whether the program reads the build's standard input. Default: it reads nothing. */
  @Input readonly inheritInput = this.project.objects.property<boolean>().convention(false);

  /** Whether the build, if the program fails, ends with the program's exit code. Default: it ends with 1. */
  @Internal readonly passExitCode = this.project.objects.property<boolean>().convention(false);

  @Option('args', 'The arguments of the program, as one text. They replace those from the script.')
  @Optional
  @Input
  protected readonly argsFromCommandLine!: Property<string>;

  @TaskAction
  protected async exec(): Promise<void> {
    const mainClass = this.mainClass.get();
    const args = this.argsFromCommandLine.map(splitArguments).orUndefined() ?? this.args.get();
    const inheritInput = this.inheritInput.get();
    const { exitCode } = await this.fork(await existingPaths(this.classpath), [mainClass, ...args], { inheritInput });
    if (exitCode === 0) return;
    throw new BuildError({
      code: 'exec-failed',
      message: `${mainClass} ended with exit code ${exitCode}.`,
      exitCode: this.passExitCode.get() ? exitCode : undefined,
    });
  }
}
