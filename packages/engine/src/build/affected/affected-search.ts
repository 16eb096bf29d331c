import { basename, dirname } from 'node:path';
import type { Task } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { type DefaultProject, edgesOf, type FileRoot, stateOf, type TaskEdge } from '@treadle/core/host';
import { findTask } from '../../model/configured-build.ts';
import { knownOutputsOf } from '../../model/task-outputs.ts';
import { readTaskArguments } from '../../plan/task-arguments.ts';
import { errorMessage } from '../../system/errors.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import { PROJECT_MARKERS } from '../configure/discover-projects.ts';
import type { Changes } from './changes.ts';
import type { ChangedPath } from './git.ts';
import { ReasonGraph } from './reason-graph.ts';
import type { TrialConfiguration } from './trial-configuration.ts';

/** Why all projects are affected, or why each affected one is, by its path. */
export type Affected = string | ReadonlyMap<string, string>;

/**
 * An affected task affects its project and the tasks that need it, and an affected project affects all its tasks. The
 * root is the exception, since it holds every stray file: its tasks pass on only what concerns their own inputs and code.
 */
export class AffectedSearch {
  readonly #graph = new ReasonGraph();
  readonly #edges = new Map<Task, TaskEdge[]>();
  readonly #projects: readonly DefaultProject[];
  readonly #root: DefaultProject;
  readonly #byFolder: ReadonlyMap<string, DefaultProject>;
  /** The scripts that belong to some project. */
  readonly #code = new Set<string>();

  constructor(
    private readonly trial: TrialConfiguration,
    private readonly changes: Changes,
  ) {
    this.#projects = [...trial.build.projects.values()];
    this.#root = this.#projects[0] as DefaultProject;
    this.#byFolder = new Map(this.#projects.map((project) => [project.layout.projectDirectory.path, project]));
  }

  async run(): Promise<Affected> {
    const shared = this.#findSharedChange();
    if (shared) return shared;
    const requested = readTaskArguments(this.trial.build, this.trial.host.request).tasks;
    this.#linkTasks();
    this.#markChangedProjects();
    for (const task of this.#tasksBehind(requested)) await this.#markByInputs(task);
    return (
      this.#findSharedRead() ??
      new Map(
        this.#projects.flatMap((project) => {
          const reason = this.#graph.reasonFor(project);
          return reason ? [[project.path, reason]] : [];
        }),
      )
    );
  }

  #findSharedChange(): string | undefined {
    const { changes } = this;
    const logic = this.#changeIn(this.trial.host.source.placesOfCode?.(undefined) ?? []);
    if (logic) return `${changes.describe(logic)}, and is build logic of all projects.`;
    // Nothing tells any more who depended on such a project.
    const gone = changes.all.find(
      (change) =>
        change.kind === 'deleted' &&
        changes.isInBuild(change) &&
        PROJECT_MARKERS.includes(basename(change.path)) &&
        !this.#byFolder.has(dirname(change.path)),
    );
    return gone && `${changes.describe(gone)}, and may have been a project.`;
  }

  /** All tasks count, and not only the requested ones: together they say which project depends on which. */
  #linkTasks(): void {
    const { trial } = this;
    const graph = this.#graph;
    for (const project of this.#projects) {
      for (const name of project.tasks.names) {
        try {
          const task = trial.within(project, () => project.tasks.named(name).get());
          this.#link(task);
        } catch {
          // If it is needed, the real build has failed on it already.
        }
      }
    }
    for (const [user, source] of trial.build.sharedFiles.uses()) {
      const [follower, owner] = [user, source].map((path) => trial.build.projects.get(path));
      if (follower && owner) graph.link(owner, follower, `It uses files that '${source}' shares.`);
    }
  }

  #link(task: Task): TaskEdge[] {
    const known = this.#edges.get(task);
    if (known) return known;
    const { trial } = this;
    const graph = this.#graph;
    const project = task.project as DefaultProject;
    const edges: TaskEdge[] = [];
    this.#edges.set(task, edges);
    graph.link(task, project);
    const { actions, outputs } = stateOf(task);
    // A task that always runs has no cause to declare what it reads.
    if (project !== this.#root || (actions.length > 0 && outputs.declared.length === 0)) graph.link(project, task);

    edges.push(...trial.within(project, () => edgesOf(task, (name, at) => findTask(trial.build, task, name, at))));
    for (const { relation, target } of edges) {
      if (relation === 'dependsOn') this.#follow(task, target, 'depends on');
      if (relation === 'finalizedBy') this.#follow(task, target, 'is finalized by');
    }
    return edges;
  }

  #follow(task: Task, target: Task, verb: string): void {
    const reason = task.project === target.project ? undefined : `'${task.path}' ${verb} '${target.path}'.`;
    this.#graph.link(target, task, reason);
  }

  #markChangedProjects(): void {
    const { changes } = this;
    const markWholly = (project: DefaultProject, reason: string): void => {
      this.#graph.mark(project, reason);
      if (project !== this.#root) return;
      for (const task of this.#edges.keys()) if (task.project === project) this.#graph.mark(task, reason);
    };
    const found = new Map<DefaultProject, string>();
    for (const change of changes.all) {
      const owner = this.#ownerOf(change);
      if (owner && !found.has(owner)) found.set(owner, `${changes.describe(change)}.`);
    }
    this.#graph.markAll(found);

    for (const [folder, project] of this.#byFolder) {
      const places = this.trial.host.source.placesOfCode?.(folder) ?? [];
      for (const place of places) this.#code.add(place);
      const code = this.#changeIn(places) ?? changes.around(folder);
      if (code) markWholly(project, `${changes.describe(code)}, and is part of its build logic.`);
    }
  }

  /** The requested tasks, those that other projects need of the root, and all that they need in turn. */
  #tasksBehind(requested: readonly Task[]): Set<Task> {
    const tasks = new Set(requested);
    for (const [task, edges] of this.#edges) {
      for (const { target } of edges)
        if (target.project === this.#root && task.project !== this.#root) tasks.add(target);
    }
    for (const task of tasks) {
      try {
        for (const { relation, target } of this.#link(task)) if (relation !== 'shouldRunAfter') tasks.add(target);
      } catch {
        // Only an excluded task gets here.
      }
    }
    return tasks;
  }

  async #markByInputs(task: Task): Promise<void> {
    const graph = this.#graph;
    if (graph.reasonFor(task)) return;
    let roots: FileRoot[];
    try {
      roots = await this.trial.inputsOf(task);
    } catch (error) {
      this.trial.host.context.signal.throwIfAborted();
      const cause = errorMessage(error).split('\n', 1)[0];
      return graph.mark(task, `The inputs of '${task.path}' cannot be told beforehand: ${cause}`);
    }
    const change = this.#changeIn(roots);
    if (change) return graph.mark(task, `${this.changes.describe(change)}, and is an input of '${task.path}'.`);

    // An order is enough to read another task's outputs by their path.
    for (const { relation, target } of this.#edges.get(task) ?? []) {
      const overlaps = (output: string): boolean =>
        roots.some(({ path }) => isWithin(path, output) || isWithin(output, path));
      if (relation === 'mustRunAfter' && knownOutputsOf(target).some(overlaps))
        this.#follow(task, target, 'reads from');
    }
  }

  /** A read that no dependency accounts for may reach any project, through a service or a variable of a plugin. */
  #findSharedRead(): string | undefined {
    const uses = [...this.trial.records].flatMap(([reader, record]) =>
      [...record.uses()].map((use) => ({ ...use, reader })),
    );
    for (const { path, access, reader } of uses) {
      const change = this.changes.seenBy(path, access);
      if (!change || (!reader && this.#code.has(path))) continue;
      const owner = this.#ownerOf(change);
      const isInRoot = owner === this.#root || reader === this.#root;
      if (reader && owner && !isInRoot && this.#graph.leadsTo(owner, reader)) continue;
      return `${this.changes.describe(change)}, and the build logic reads it.`;
    }
    return undefined;
  }

  #changeIn(places: readonly (FileRoot | string)[]): ChangedPath | undefined {
    for (const place of places) {
      const change = this.changes.inside(place);
      if (change) return change;
    }
    return undefined;
  }

  #ownerOf({ path }: ChangedPath): DefaultProject | undefined {
    for (const folder of selfAndAncestors(path)) if (this.#byFolder.has(folder)) return this.#byFolder.get(folder);
    return undefined;
  }
}
