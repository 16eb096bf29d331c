import { DefaultTask, Input } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';

/** A task whose result depends on the JDK. */
export abstract class JvmTask extends DefaultTask {
  @Input
  protected get jdk(): Promise<string> {
    return jdkOf(this.project).then(({ identity }) => identity);
  }
}
