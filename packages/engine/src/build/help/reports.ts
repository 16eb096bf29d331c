import type { Task } from '@treadle/core';
import { type CommandLineOption, capitalize, type DefaultProject, stateOf } from '@treadle/core/host';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { childrenOf, compareText, describeProject, projectsFrom } from '../../model/configured-build.ts';
import { isProjectReport } from '../../model/project-report.ts';
import { selectTasks } from '../../plan/select-tasks.ts';

export const WELCOME = `Welcome to Treadle.

  treadle <task>…             runs tasks
  treadle tasks               lists the tasks
  treadle help --task <task>  describes one of them
  treadle projects            lists the projects
  treadle plugins             lists the plugins
  treadle --help              lists the flags`;

const OTHER = 'other';

export function listTasks(build: ConfiguredBuild, all: boolean): string {
  const { current } = build;
  const groups = new Map<string, Map<string, Task>>();
  let hidden = 0;
  for (const project of projectsFrom(build, current)) {
    for (const name of project.tasks.names) {
      const registered = project.tasks.find(name);
      if (!registered || (project !== current && isProjectReport(registered))) continue;
      const task = registered.get();
      if (!task.group && !all) {
        hidden++;
        continue;
      }
      const label = all ? task.path.slice(current.path === ':' ? 1 : current.path.length + 1) : name;
      const group = task.group?.toLowerCase() || OTHER;
      const members = groups.get(group) ?? new Map<string, Task>();
      if (!members.has(label)) members.set(label, task);
      groups.set(group, members);
    }
  }

  const sections = [...groups]
    .sort(([a], [b]) => Number(a === OTHER) - Number(b === OTHER) || compareText(a, b))
    .map(([group, members]) => {
      const lines = [...members]
        .sort(([a], [b]) => compareText(a, b))
        .map(([label, { description }]) => (description ? `${label} - ${description}` : label));
      return [underlined(`${capitalize(group)} tasks`), ...lines].join('\n');
    });
  const more = hidden > 0 ? ["Tasks without a group are listed by 'treadle tasks --all'."] : [];
  return [underlined(`Tasks of ${describeProject(current)}`, '='), ...sections, ...more].join('\n\n');
}

export function describeProjects(build: ConfiguredBuild): string {
  const draw = (project: DefaultProject, indent: string): string[] =>
    childrenOf(build, project).flatMap((child, index, siblings) => {
      const isLast = index === siblings.length - 1;
      return [
        `${indent}${isLast ? '\\' : '+'}--- Project '${child.path}'`,
        ...draw(child, indent + (isLast ? '     ' : '|    ')),
      ];
    });
  const tree = draw(build.current, '');
  return [capitalize(describeProject(build.current)), ...(tree.length > 0 ? tree : ['No subprojects'])].join('\n');
}

export function describeTask(build: ConfiguredBuild, name: string): string {
  const byLook = new Map<string, string[]>();
  for (const task of selectTasks(build, name).map((registered) => registered.get())) {
    const options = stateOf(task).options.map((option): [string, string] => [
      option.type === 'boolean' ? `--[no-]${option.name}` : `--${option.name} <${placeholderOf(option)}>`,
      option.description,
    ]);
    options.push(['--rerun', 'Runs the task even if it is up to date.']);
    const width = Math.max(...options.map(([flag]) => flag.length));
    const look = [
      section('Type', [task.constructor.name]),
      section(
        'Options',
        options.map(([flag, text]) => `${flag.padEnd(width)}  ${text}`.trimEnd()),
      ),
      section('Description', [task.description ?? '-']),
      section('Group', [task.group ?? '-']),
    ].join('\n\n');
    byLook.set(look, [...(byLook.get(look) ?? []), task.path]);
  }
  const parts = [...byLook].map(([look, paths]) => `${section(paths.length > 1 ? 'Paths' : 'Path', paths)}\n\n${look}`);
  return [`Detailed task information for ${name}`, ...parts].join('\n\n');
}

function placeholderOf({ type, values }: CommandLineOption): string {
  return values?.join('|') ?? (type === 'number' ? 'number' : 'value');
}

function section(title: string, lines: readonly string[]): string {
  return [title, ...lines.map((line) => `     ${line}`)].join('\n');
}

export function underlined(title: string, rule = '-'): string {
  return `${title}\n${rule.repeat(title.length)}`;
}
