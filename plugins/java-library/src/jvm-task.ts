import { DefaultTask, Input, Internal, type Property } from '@treadle/core';
import { type Jdk, jdkOf } from '@treadle/jvm';

/** A task whose result depends on the JDK. */
export abstract class JvmTask extends DefaultTask {
  /** The Java version of the installed JDK to use. Default: the project's toolchain. */
  @Internal readonly toolchain!: Property<number>;

  @Input
  protected get jdk(): Promise<string> {
    return this.findJdk().then(({ identity }) => identity);
  }

  protected findJdk(): Promise<Jdk> {
    return jdkOf(this.project, this.toolchain.orUndefined());
  }
}
