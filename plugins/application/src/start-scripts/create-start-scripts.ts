import {
  BuildError,
  type ConfigurableFileCollection,
  DefaultTask,
  type DirectoryProperty,
  Input,
  Internal,
  OutputDirectory,
  type Property,
  TaskAction,
} from '@treadle/core';
import { optionsVariableOf } from './launch.ts';
import { unixScript } from './unix-script.ts';
import { windowsScript } from './windows-script.ts';

/** Writes a sh script and a batch file that start an application whose jars are in `../lib`. */
export class CreateStartScripts extends DefaultTask {
  /** The name of the scripts. */
  @Input readonly applicationName!: Property<string>;
  @Input readonly mainClass!: Property<string>;
  @Input readonly defaultJvmOpts = this.project.objects.listProperty<string>();
  /** Only the names of its files count. */
  @Internal readonly classpath: ConfigurableFileCollection = this.project.files();
  @OutputDirectory readonly outputDirectory!: DirectoryProperty;

  constructor() {
    super();
    this.dependsOn(this.classpath);
  }

  @Input
  protected get jarNames(): Promise<string[]> {
    return this.classpath.files().then((files) => files.map(({ name }) => name));
  }

  @TaskAction
  protected async generate(): Promise<void> {
    const name = this.applicationName.get();
    const launch = {
      mainClass: this.mainClass.get(),
      jvmArgs: this.defaultJvmOpts.get(),
      jars: this.inputs.properties.jarNames as string[],
      optionsVariable: optionsVariableOf(name),
    };
    refuse(/[/\\]|^\.*$/, [name], 'the name of a start script must be a plain file name');
    refuse(/[\r\n\0]/, [launch.mainClass, ...launch.jvmArgs, ...launch.jars], 'a batch file cannot hold a line break');
    refuse(/[:;"]/, launch.jars, "a class path cannot hold ':', ';' or '\"'");

    const folder = this.outputDirectory.get();
    await folder.file(name).writeText(unixScript(launch));
    await folder.file(`${name}.bat`).writeText(windowsScript(launch));
    await this.project.context.fileSystem.setMode(folder.file(name).path, 0o755);
  }
}

function refuse(pattern: RegExp, texts: readonly string[], rule: string): void {
  const text = texts.find((candidate) => pattern.test(candidate));
  if (text !== undefined)
    throw new BuildError({ code: 'bad-start-script', message: `Cannot use ${JSON.stringify(text)}: ${rule}.` });
}
