import {
  definePlugin,
  type FileCollection,
  type ListProperty,
  type Plugin,
  type Project,
  type Property,
  type Provider,
  type TaskProvider,
} from '@treadle/core';
import { type AbstractArchiveTask, FatJar, Tar, Zip } from '@treadle/plugin-archive';
import { CopySpec, Sync } from '@treadle/plugin-base';
import { JavaExec, type JavaLibraryHandles, javaLibrary } from '@treadle/plugin-java-library';
import { CreateStartScripts } from './start-scripts/create-start-scripts.ts';

/** What applying `application` returns. */
export interface ApplicationHandles extends JavaLibraryHandles {
  /** The full name of the class with the `main` method. */
  readonly mainClass: Property<string>;
  /** The name of the start scripts and the distributions. Default: the project's name. */
  readonly applicationName: Property<string>;
  /** JVM options for `run` and the start scripts. */
  readonly applicationDefaultJvmArgs: ListProperty<string>;
  /** What a distribution holds: `bin`, `lib`, and the files of `src/dist`. Add to it with `from`. */
  readonly distribution: CopySpec;
  readonly tasks: JavaLibraryHandles['tasks'] & {
    readonly run: TaskProvider<JavaExec>;
    readonly startScripts: TaskProvider<CreateStartScripts>;
    readonly installDist: TaskProvider<Sync>;
    readonly fatJar: TaskProvider<FatJar>;
    readonly distTar: TaskProvider<Tar>;
    readonly distZip: TaskProvider<Zip>;
  };
}

type Settings = Pick<ApplicationHandles, 'mainClass' | 'applicationName' | 'applicationDefaultJvmArgs'>;

/** Applies `javaLibrary`, and adds tasks that run the program and pack it with its libraries and start scripts. */
export const application: Plugin<ApplicationHandles> = definePlugin('application', (project) => {
  const java = project.apply(javaLibrary);
  const { objects } = project;
  const settings: Settings = {
    mainClass: objects.property<string>("the application's mainClass"),
    applicationName: objects
      .property<string>("the application's name")
      .convention(project.providers.of(() => project.name)),
    applicationDefaultJvmArgs: objects.listProperty<string>(),
  };

  const jars = project.files(java.tasks.jar, java.configurations.runtimeClasspath);
  const run = registerRun(project, settings, java.sourceSets.main.runtimeClasspath);
  const fatJar = registerFatJar(project, settings, java);
  const startScripts = registerStartScripts(project, settings, jars);
  const distribution = new CopySpec()
    .from('src/dist')
    .from(jars, { into: 'lib' })
    .from(startScripts, { into: 'bin', mode: 0o755 });
  const packaging = registerDistributions(project, settings.applicationName, distribution);
  java.tasks.assemble.configure((task) => task.dependsOn(packaging.distTar, packaging.distZip));

  return { ...java, ...settings, distribution, tasks: { ...java.tasks, run, startScripts, fatJar, ...packaging } };
});

function registerRun({ tasks }: Project, settings: Settings, classpath: FileCollection): TaskProvider<JavaExec> {
  return tasks.register('run', JavaExec, (task) => {
    task.group = 'application';
    task.description = 'Runs the application.';
    task.classpath.from(classpath);
    task.mainClass.convention(settings.mainClass);
    task.jvmArgs.convention(settings.applicationDefaultJvmArgs);
    task.inheritInput.convention(true);
    task.passExitCode.convention(true);
    task.restartsOnChange = true;
  });
}

function registerFatJar({ tasks }: Project, settings: Settings, java: JavaLibraryHandles): TaskProvider<FatJar> {
  return tasks.register('fatJar', FatJar, (task) => {
    task.group = 'distribution';
    task.description = "Packs the application and its libraries into one jar for 'java -jar'.";
    task.from(java.sourceSets.main.output);
    task.libraries.from(java.configurations.runtimeClasspath);
    task.manifest.attributes({ 'Main-Class': settings.mainClass });
  });
}

function registerStartScripts(
  { tasks, layout }: Project,
  settings: Settings,
  jars: FileCollection,
): TaskProvider<CreateStartScripts> {
  return tasks.register('startScripts', CreateStartScripts, (task) => {
    task.description = 'Writes the start scripts for sh and Windows.';
    task.classpath.from(jars);
    task.mainClass.convention(settings.mainClass);
    task.applicationName.convention(settings.applicationName);
    task.defaultJvmOpts.convention(settings.applicationDefaultJvmArgs);
    task.outputDirectory.convention(layout.buildDirectory.dir('scripts'));
  });
}

function registerDistributions(
  { tasks, layout }: Project,
  name: Provider<string>,
  contents: CopySpec,
): Pick<ApplicationHandles['tasks'], 'installDist' | 'distTar' | 'distZip'> {
  const asArchive = (format: string) => (task: AbstractArchiveTask) => {
    task.group = 'distribution';
    task.description = `Packs the application into a ${format}.`;
    task.archiveBaseName.convention(name);
    const topFolder = task.archiveFileName.zip(task.archiveExtension, (fileName, extension) =>
      fileName.endsWith(`.${extension}`) ? fileName.slice(0, -extension.length - 1) : fileName,
    );
    task.with(contents, { into: topFolder });
  };
  return {
    installDist: tasks.register('installDist', Sync, (task) => {
      task.group = 'distribution';
      task.description = 'Lays the application out in build/install.';
      task.with(contents);
      task.destinationDirectory.convention(layout.buildDirectory.dir('install').dir(name));
    }),
    distTar: tasks.register('distTar', Tar, asArchive('tar')),
    distZip: tasks.register('distZip', Zip, asArchive('zip')),
  };
}
