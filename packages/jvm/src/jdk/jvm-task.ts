import { DefaultTask, Input, Internal, type Property } from '@treadle/core';
import type { Jdk } from './jdk.ts';
import { jdkOf, toolchainOf } from './toolchains.ts';

/** A task whose result depends on the JDK. */
export abstract class JvmTask extends DefaultTask {
  /** The Java version of the installed JDK to use. Default: the project's toolchain. */
  @Internal readonly toolchain!: Property<number>;

  constructor() {
    super();
    this.toolchain.convention(toolchainOf(this.project));
  }

  /** The input that stands for the JDK. */
  @Input
  protected get jdk(): Promise<string> {
    return this.findJdk().then(({ identity }) => identity);
  }

  /** The JDK that `toolchain` asks for. */
  protected findJdk(): Promise<Jdk> {
    return jdkOf(this.project, this.toolchain.orUndefined());
  }
}
