import { BuildError, didYouMean, type FileSource, type Origin, type Project } from '@treadle/core';
import type { Dependency, Exclusion, Usage } from '@treadle/maven';

/** What a project gives to those that depend on it. */
export interface Component {
  readonly kind: 'library' | 'platform';
  files(usage: Usage): FileSource;
  dependencies(usage: Usage): readonly Dependency[];
  exclusions(usage: Usage): readonly Exclusion[];
}

/** The Java projects of the build, by path. */
function componentsOf(project: Project): Map<string, Component> {
  return project.service({ id: 'treadle.java-components', create: () => new Map<string, Component>() });
}

export function addComponent(project: Project, component: Component): void {
  if (componentsOf(project).has(project.path)) {
    throw new BuildError({
      code: 'library-and-platform',
      message: `Project '${project.path}' cannot be both a Java library and a platform.`,
      hint: 'Give the platform a project of its own.',
    });
  }
  componentsOf(project).set(project.path, component);
}

/** The jar of a project's test classes brings the dependencies of the project itself. */
export function addTestJar(project: Project, files: Component['files']): void {
  const components = componentsOf(project);
  components.set(`tests of ${project.path}`, { ...(components.get(project.path) as Component), files });
}

export function findTestJar(project: Project, path: string, origin: Origin): Component {
  findComponent(project, path, origin);
  const component = componentsOf(project).get(`tests of ${path}`);
  if (component) return component;
  throw new BuildError({
    code: 'no-test-jar',
    message: `Project '${project.path}' depends on the test jar of '${path}', which has none.`,
    location: origin,
    hint: `Call withTestJar() in the build script of '${path}'.`,
  });
}

export function findComponent(project: Project, path: string, origin: Origin): Component {
  const component = componentsOf(project).get(path);
  if (component) return component;
  const { projectPaths } = project.context;
  const exists = projectPaths.includes(path);
  throw new BuildError({
    code: 'unknown-project',
    message: `Project '${project.path}' depends on '${path}', which is not a ${exists ? 'Java project' : 'project of this build'}.`,
    location: origin,
    hint: exists
      ? `Apply javaLibrary or javaPlatform in the build script of '${path}'.`
      : (didYouMean(path, projectPaths) ?? "Add its folder to 'include' in settings.treadle.ts."),
  });
}
