import { delimiter } from 'node:path';
import {
  BuildError,
  Classpath,
  type ConfigurableFileCollection,
  type ExecOptions,
  type ExecResult,
  Input,
  Internal,
  Option,
} from '@treadle/core';
import { localeFor } from '@treadle/jvm';
import { JvmTask } from '../jvm-task.ts';
import { withArgumentFile } from './argument-file.ts';

// Below the limits of Windows for a command line, and of Linux for one argument.
const LONGEST_CLASS_PATH = process.platform === 'win32' ? 20_000 : 100_000;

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
    const { project } = this;
    const awkward = classpath.find((path) => path.includes(delimiter));
    if (awkward) {
      throw new BuildError({
        code: 'bad-class-path',
        message: `Java cannot have '${awkward}' on a class path, because '${delimiter}' separates the entries.`,
        hint: `Move it to a path without '${delimiter}'.`,
      });
    }
    const { java, majorVersion } = await this.findJdk();
    const properties = Object.entries(this.systemProperties.get()).map(([name, value]) => `-D${name}=${value}`);
    const provided = await Promise.all(this.jvmArgumentProviders.map((provide) => provide()));
    const start = (classpathArguments: readonly string[]): Promise<ExecResult> =>
      project.exec({
        command: java,
        args: [
          ...this.defaultJvmArgs(),
          ...(this.debugJvm.get() ? [WAIT_FOR_DEBUGGER] : []),
          ...this.jvmArgs.get(),
          ...provided.flat(),
          ...properties,
          ...classpathArguments,
          ...mainAndArguments,
        ],
        workingDirectory: this.workingDirectory.get().path,
        environment: { ...localeFor(project.context), ...this.environment.get() },
        ignoreExitCode: true,
        ...options,
      });

    const joined = classpath.join(delimiter);
    if (Buffer.byteLength(joined) <= LONGEST_CLASS_PATH) return start(['-cp', joined]);
    if (majorVersion < 9) {
      throw new BuildError({
        code: 'bad-class-path',
        message: `The class path is longer than ${LONGEST_CLASS_PATH} bytes, which is the limit with JDK 8.`,
        hint: 'Use a newer toolchain, and set release to 8.',
      });
    }
    return withArgumentFile(project, ['-cp', joined], (file) => start([file]));
  }

  /** These come first, so that `jvmArgs` can override them. */
  protected defaultJvmArgs(): string[] {
    return ['-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8', '-Dstderr.encoding=UTF-8'];
  }
}
