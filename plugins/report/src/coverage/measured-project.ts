import { relative } from 'node:path';
import { BuildError, type FileCollection, type Project, type RegularFile, type Task } from '@treadle/core';
import type { JavaInventoryEntry, Test } from '@treadle/plugin-java-library';
import type { CoverageSettings } from './settings.ts';

/** A Java project whose tests run with JaCoCo's agent. It is set up once, however many reports cover it. */
export class MeasuredProject {
  readonly cli: FileCollection;
  /** The nearest project's first. */
  readonly #settings: CoverageSettings[] = [];

  static of(project: Project, entry: JavaInventoryEntry, settings: CoverageSettings): MeasuredProject {
    const id = `treadle.coverage ${entry.projectPath}`;
    const measured = project.service({ id, create: () => new MeasuredProject(project, entry) });
    measured.#settings.unshift(settings);
    return measured;
  }

  private constructor(
    { providers }: Project,
    readonly entry: JavaInventoryEntry,
  ) {
    const version = providers.of(() => this.#settings[0]?.toolVersion.get());
    const tool = (name: string, module: string, classifier: string): FileCollection =>
      entry.createTool(
        name,
        version.map((text) => `org.jacoco:org.jacoco.${module}:${text}:${classifier}`),
      );
    const agent = tool('jacocoAgent', 'agent', 'runtime');
    this.cli = tool('jacocoCli', 'cli', 'nodeps');
    entry.tests.all.configureEach((test) => this.#attach(agent, test));
  }

  #attach(agent: FileCollection, test: Test): void {
    const isMeasured = (): boolean => this.#settings.some(({ testTasks }) => testTasks.get().includes(test.name));
    test.inputs
      .files(() => (isMeasured() ? agent : []))
      .withName('JaCoCo agent')
      .asClasspath();
    test.outputs
      .file(test.project.providers.of(() => (isMeasured() ? executionDataOf(test) : undefined)))
      .withName('JaCoCo data')
      .optional();
    test.jvmArgumentProviders.push(async () =>
      isMeasured() ? (await agent.files()).map((jar) => agentArgument(jar.path, test)) : [],
    );
  }
}

export function executionDataOf({ project, name }: Task): RegularFile {
  return project.layout.buildDirectory.file(`jacoco/${name}.exec`).get();
}

/** The option has no way to quote, so a relative path has to do where a folder above has one of its separators. */
function agentArgument(jar: string, test: Test): string {
  const spell = (path: string, separator: RegExp): string => {
    const found = [path, relative(test.workingDirectory.get().path, path)].find((text) => !separator.test(text));
    if (found) return found;
    throw new BuildError({
      code: 'bad-agent-path',
      message: `JaCoCo's agent cannot be given the path '${path}', because of the '=' in it.`,
      hint: 'Move it to a path without one, or turn coverage off with coverage.testTasks.set([]).',
    });
  };
  // The session would otherwise be named after the machine.
  const options = `destfile=${spell(executionDataOf(test).path, /,[\w-]+=/)},append=true,sessionid=test`;
  return `-javaagent:${spell(jar, /=/)}=${options}`;
}
