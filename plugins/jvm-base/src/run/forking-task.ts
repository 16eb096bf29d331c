import {
  Classpath,
  type ConfigurableFileCollection,
  type ExecOptions,
  type ExecResult,
  Input,
  Internal,
  Option,
} from '@treadle/core';
import { JvmTask, runJava } from '@treadle/jvm';

const WAIT_FOR_DEBUGGER = '-agentlib:jdwp=transport=dt_socket,server=y,suspend=y,address=127.0.0.1:5005';

/** A task that starts a JVM of its own. */
export abstract class ForkingTask extends JvmTask {
  @Classpath readonly classpath!: ConfigurableFileCollection;
  @Input readonly jvmArgs = this.project.objects.listProperty<string>();
  /** Give further JVM arguments when it starts, such as ones with paths. They are no inputs: declare what they rest on. */
  readonly jvmArgumentProviders: (() => readonly string[] | Promise<readonly string[]>)[] = [];
  @Input readonly systemProperties = this.project.objects.mapProperty<string>();
  /** Added to the build's environment. Only these variables count as inputs. */
  @Input readonly environment = this.project.objects.mapProperty<string>();
  /** Default: the project's folder. */
  @Input readonly workingDirectory = this.project.objects.directoryProperty().convention('.');

  @Option({ type: 'boolean', description: 'Makes the JVM wait for a debugger on port 5005 of this machine.' })
  @Internal
  readonly debugJvm = this.project.objects.property<boolean>().convention(false);

  constructor() {
    super();
    this.outputs.upToDateWhen(() => !this.debugJvm.get());
  }

  /** Runs a main class. The exit code is the caller's to judge. */
  protected async fork(
    classpath: readonly string[],
    mainAndArguments: readonly string[],
    options: Pick<ExecOptions, 'inheritInput' | 'signal'> = {},
  ): Promise<ExecResult> {
    const jdk = await this.findJdk();
    const provided = await Promise.all(this.jvmArgumentProviders.map((provide) => provide()));
    return runJava(this.project, {
      jdk,
      jvmArgs: [
        ...this.defaultJvmArgs(),
        ...(this.debugJvm.get() ? [WAIT_FOR_DEBUGGER] : []),
        ...this.jvmArgs.get(),
        ...provided.flat(),
        ...Object.entries(this.systemProperties.get()).map(([name, value]) => `-D${name}=${value}`),
      ],
      classpath,
      args: mainAndArguments,
      workingDirectory: this.workingDirectory.get().path,
      environment: this.environment.get(),
      ignoreExitCode: true,
      ...options,
    });
  }

  /** These come first, so that `jvmArgs` can override them. */
  protected defaultJvmArgs(): string[] {
    return ['-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8', '-Dstderr.encoding=UTF-8'];
  }
}
