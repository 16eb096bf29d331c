import { didYouMean } from '@treadle/core';
import type { DefaultProject, RegisteredTask } from '@treadle/core/host';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import { childPath, childrenOf, describeProject, projectsFrom } from '../model/configured-build.ts';
import { isProjectReport } from '../model/project-report.ts';
import { UsageError } from '../model/usage-error.ts';
import { matchName } from './match-name.ts';

/** The tasks that a name on the command line stands for: a path is one task, a bare name reaches all projects below. */
export function selectTasks(build: ConfiguredBuild, typed: string): RegisteredTask[] {
  const steps = typed.split(':');
  const typedName = steps.pop() as string;
  const start = steps[0] === '' ? (build.projects.get(':') as DefaultProject) : build.current;
  const project = steps.filter((step) => step !== '').reduce((parent, step) => selectChild(build, parent, step), start);
  const scope = steps.length > 0 ? [project] : projectsFrom(build, project);

  const names = [...new Set(scope.flatMap(({ tasks }) => tasks.names))];
  const where = `${describeProject(project)}${scope.length > 1 ? ' or its subprojects' : ''}`;
  const name = pickOne('Task', typedName, names, where, () => {
    const elsewhere = [...build.projects.values()].find(({ tasks }) => tasks.find(typedName));
    return elsewhere
      ? `Did you mean '${elsewhere.path === ':' ? '' : elsewhere.path}:${typedName}'?`
      : "Run 'treadle tasks' to list the tasks.";
  });
  const own = project.tasks.find(name);
  return own && isProjectReport(own) ? [own] : scope.flatMap(({ tasks }) => tasks.find(name) ?? []);
}

function selectChild(build: ConfiguredBuild, parent: DefaultProject, typed: string): DefaultProject {
  const names = childrenOf(build, parent).map(({ name }) => name);
  const name = pickOne('Project', typed, names, describeProject(parent), () => "Run 'treadle projects' to list them.");
  return build.projects.get(childPath(parent.path, name)) as DefaultProject;
}

function pickOne(kind: 'Task' | 'Project', typed: string, names: string[], where: string, help: () => string): string {
  const [first, ...others] = matchName(typed, names);
  if (first === undefined) {
    throw new UsageError({
      code: `unknown-${kind.toLowerCase()}`,
      message: `${kind} '${typed}' was not found in ${where}.`,
      hint: didYouMean(typed, names) ?? help(),
    });
  }
  if (others.length === 0) return first;
  throw new UsageError({
    code: `ambiguous-${kind.toLowerCase()}`,
    message: `${kind} '${typed}' is ambiguous in ${where}.`,
    hint: `Did you mean ${[first, ...others].map((name) => `'${name}'`).join(' or ')}?`,
  });
}
